import type { ComponentEvent } from '@medusa/core-object';
import { isNew } from '@medusa/flex-model/engine';
import type { ActiveRecord } from '../active-record';
import { STATELESS } from '../model/class-behaviors';
import { peekState } from '../model/state';
import { knownTable } from '../record/stores';
import { columnFor, momentFor } from './columns';
import { RecordBehavior, type BehaviorConfig } from './record-behavior';

export interface TimestampsOptions {
  /** `created_at`, `createdAt` or `create_time` unless given. `null` keeps none. */
  createAttribute?: string | null;
  /** `updated_at`, `updatedAt` or `update_time` unless given. `null` keeps none. */
  updateAttribute?: string | null;
  /** Whether an insert sets the update time too. It does unless this is `false`. */
  setUpdateOnCreate?: boolean;
}

class Timestamps extends RecordBehavior {
  readonly [STATELESS] = true;
  createAttribute: string | null | undefined;
  updateAttribute: string | null | undefined;
  setUpdateOnCreate = true;

  override beforeSave({ sender: record }: ComponentEvent<ActiveRecord>): void {
    const save = peekState(record)?.save;
    if (!save?.willWrite(record)) return;
    const [now, isInsert] = [new Date(), isNew(record)];
    const stamp = (given: string | null | undefined, usual: string[]) => {
      if (given === null) return;
      const column = columnFor('timestamps', knownTable(record)!, given === undefined ? usual : [given]);
      // An import brings its own times.
      if (isInsert && (record.getAttribute(column.name) ?? '') !== '') return;
      save.assign(record, column.name, momentFor(column, now));
    };
    if (isInsert) stamp(this.createAttribute, ['created_at', 'createdAt', 'create_time']);
    if (!isInsert || this.setUpdateOnCreate) stamp(this.updateAttribute, ['updated_at', 'updatedAt', 'update_time']);
  }
}

/** Notes when a record was inserted, and when a save last changed it. */
export const timestamps = (options?: TimestampsOptions): BehaviorConfig => ({ ...options, class: Timestamps });
