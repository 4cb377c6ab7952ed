import { MissingKeyError, StaleModelError, type Model } from '@medusa/flex-model';
import { isNew, readAttribute, storedValue, wasLeftOut } from '@medusa/flex-model/engine';
import type { ActiveRecord } from '../active-record';
import { enabledBehaviors } from '../model/class-behaviors';
import type { Save } from '../record/save';
import { knownTable } from '../record/stores';
import { looselyEqual } from '../validators/loose';
import { columnFor } from './columns';
import { RecordBehavior, type BehaviorConfig } from './record-behavior';

export interface OptimisticLockOptions {
  /** An integer column: `version` unless given. */
  attribute?: string;
}

/** Saves call it directly, after every hook, so that no change slips past it. */
class OptimisticLock extends RecordBehavior {
  attribute = 'version';

  _guard(record: Model): Record<string, unknown> {
    return { [this.attribute]: storedValue(record, this.attribute) ?? null };
  }

  /** A form may have carried an older version than the one that was just read. */
  _check(record: ActiveRecord): void {
    const { attribute } = this;
    const { name } = record.constructor;
    if (wasLeftOut(record, attribute)) {
      throw new MissingKeyError(
        `This ${name} was found without "${attribute}", which its lock needs. Add it to select.`,
      );
    }
    if (looselyEqual(readAttribute(record, attribute), storedValue(record, attribute))) return;
    throw new StaleModelError(`This ${name} has changed since its "${attribute}" was read. Refresh it, and try again.`);
  }

  _advance(record: ActiveRecord, save: Save): void {
    const { name, kind, hasDefault } = columnFor('optimisticLock', knownTable(record)!, [this.attribute]);
    const isUnset = (readAttribute(record, name) ?? '') === '';
    if (isNew(record) && (!isUnset || (hasDefault && readAttribute(record, name) === undefined))) return;
    if (!save.willWrite(record)) return;
    if (!isNew(record)) this._check(record);
    const next = BigInt((storedValue(record, name) ?? 0) as number | bigint) + 1n;
    save.assign(record, name, kind === 'bigint' ? next : Number(next));
  }
}

const isLock = (behavior: unknown) => behavior instanceof OptimisticLock;

export const lockOf = (record: Model): OptimisticLock | undefined => enabledBehaviors(record).find(isLock);

/** Counts a record's changes. Saving or deleting an outdated copy throws `StaleModelError`. */
export const optimisticLock = (options?: OptimisticLockOptions): BehaviorConfig => ({
  ...options,
  class: OptimisticLock,
});
