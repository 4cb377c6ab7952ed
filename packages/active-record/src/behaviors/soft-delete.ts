import { MissingKeyError, type Criteria, type Model, type ModelClass } from '@medusa/flex-model';
import {
  assumeStored,
  deleteModels,
  storedValue,
  typeOf,
  updateAll,
  wasLeftOut,
  writeAttribute,
} from '@medusa/flex-model/engine';
import type { Table } from '@medusa/storage';
import type { ActiveRecord } from '../active-record';
import { agrees } from '../model/awaitable';
import { behaviorsOf, enabledBehaviors } from '../model/class-behaviors';
import { hooksOf } from '../model/hooks';
import { matchOwnRow } from '../record/own-row';
import { saveRecords } from '../record/save-records';
import { storeFor } from '../record/stores';
import { requireStored } from '../record/writes';
import { columnFor, momentFor } from './columns';
import { lockOf } from './optimistic-lock';
import { RecordBehavior, type BehaviorConfig } from './record-behavior';

export interface SoftDeleteOptions {
  /** A column that is null until it holds the time of the delete: `deleted_at` unless given. */
  attribute?: string;
}

/** What `softDelete` lends to a record. Declare the ones that you use, as in `declare restore: SoftDeletable['restore']`. */
export interface SoftDeletable {
  isDeleted(): boolean;
  restore(): Promise<boolean>;
  /** Removes the row. */
  forceDelete(): Promise<boolean>;
}

const forced = new WeakSet<Model>();

export const isBeingForced = (record: Model): boolean => forced.has(record);

class SoftDelete extends RecordBehavior implements SoftDeletable {
  attribute = 'deleted_at';

  override get defaultScope(): Criteria {
    return { where: { [this.attribute]: null } };
  }

  isDeleted(): boolean {
    const record = this.owner!;
    if (!wasLeftOut(record, this.attribute)) return this.#isDeleted(record);
    throw new MissingKeyError(
      `This ${record.constructor.name} was found without "${this.attribute}", which tells whether it is deleted. ` +
        'Add it to select.',
    );
  }

  async restore(): Promise<boolean> {
    return this.isDeleted() && this.#write(this.owner!, { [this.attribute]: null });
  }

  async forceDelete(): Promise<boolean> {
    const record = this.owner!;
    requireStored(record, 'forceDelete');
    forced.add(record);
    try {
      return Boolean(await deleteModels(storeFor(record), [record]));
    } finally {
      forced.delete(record);
    }
  }

  /** The values that mark a row as deleted now. */
  _mark(table: Table): Record<string, unknown> {
    return { [this.attribute]: momentFor(columnFor('softDelete', table, [this.attribute]), new Date()) };
  }

  async _delete(record: ActiveRecord): Promise<boolean> {
    if (this.#isDeleted(record) || !agrees(await hooksOf(record).beforeDelete())) return false;
    const values = this._mark(await record.getTableSchema());
    return record.getDbConnection().transaction(async () => {
      const wasMarked = await (lockOf(record) ? this.#write(record, values) : this.#markOnce(record, values));
      if (wasMarked) await hooksOf(record).afterDelete();
      return wasMarked;
    });
  }

  /** `false` when the row is gone, or has been marked since the record was read. */
  async #markOnce(record: ActiveRecord, values: Record<string, unknown>): Promise<boolean> {
    const store = storeFor(record);
    const unmarked = [{ where: await matchOwnRow(record), resetScope: true }, this.defaultScope];
    if ((await updateAll(store, typeOf(record), values, unmarked)) === 0) return false;
    const remember = (value: unknown) => {
      writeAttribute(record, this.attribute, value);
      assumeStored(record, store, { [this.attribute]: value });
    };
    remember(values[this.attribute]);
    store.storage.afterRollback(() => remember(null));
    return true;
  }

  #isDeleted(record: ActiveRecord): boolean {
    return (storedValue(record, this.attribute) ?? null) !== null;
  }

  #write(record: ActiveRecord, values: Record<string, unknown>): Promise<boolean> {
    return saveRecords(storeFor(record), [record], { validates: false, only: [], isQuiet: true, values });
  }
}

const isSoftDelete = (behavior: unknown): behavior is SoftDelete => behavior instanceof SoftDelete && behavior.enabled;

export const softDeleteOf = (record: Model): SoftDelete | undefined => enabledBehaviors(record).find(isSoftDelete);

export const softDeleteIn = (modelClass: ModelClass): SoftDelete | undefined =>
  behaviorsOf(modelClass).samples.find(isSoftDelete);

/** Deletes mark rows instead of removing them, and finds leave the marked rows out. */
export const softDelete = (options?: SoftDeleteOptions): BehaviorConfig => ({ ...options, class: SoftDelete });
