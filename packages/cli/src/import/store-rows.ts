import { setImmediate } from 'node:timers/promises';
import { MedusaError } from '@medusa/core-object';
import type { Column, Storage, Table } from '@medusa/storage';
import { ImportError, InputError } from '../errors';
import type { Progress } from '../output/progress';
import { quote } from '../output/words';
import { encodeBatch } from './encode';
import type { TablePlan } from './types';

export interface Writing {
  storage: Storage;
  upsert: boolean;
  progress: Progress;
  signal: AbortSignal;
  notice: (message: string) => void;
  /** Called when only the commit is left. */
  onCommit: () => void;
}

/** The database's word that these rows broke one of its rules. */
const VIOLATIONS = ['UNIQUE_VIOLATION', 'FOREIGN_KEY_VIOLATION', 'NOT_NULL_VIOLATION'];

/** Splits rows into runs that have the same fields. */
function* runsOf(rows: unknown[][]): Iterable<unknown[][]> {
  let run: unknown[][] = [];
  for (const row of rows) {
    if (run[0]?.some((value, at) => (value === undefined) !== (row[at] === undefined))) {
      yield run;
      run = [];
    }
    run.push(row);
  }
  yield run;
}

async function insert(
  plan: TablePlan,
  table: Table,
  all: Column[],
  rows: unknown[][],
  writing: Writing,
): Promise<void> {
  const present = all.flatMap((_, at) => (rows[0]?.[at] === undefined ? [] : [at]));
  const columns = present.map((at) => all[at] as Column);
  const values = present.length === all.length ? rows : rows.map((row) => present.map((at) => row[at]));
  const key = columns.filter(({ name }) => plan.key.includes(name));
  const update = columns.filter(({ name }) => !plan.key.includes(name) && !table.primaryKey.includes(name));
  await writing.storage.insert(table, columns, values, writing.upsert ? { onConflict: { key, update } } : undefined);
}

/** Stores all of a table's rows, in the caller's transaction. */
export async function storeRows(plan: TablePlan, table: Table, writing: Writing): Promise<void> {
  const { upsert, progress, signal } = writing;
  for (const source of plan.sources) {
    const columns = source.mappings.map(({ column }) => table.column(column) ?? vanished(plan.table));
    // A field that a record lacks must leave the stored value, or the column's default, alone.
    const minded = source.dataset.typed && (upsert || columns.some((column) => column.hasDefault));
    for (const batch of source.dataset.batches()) {
      const rows = encodeBatch(source, columns, batch, minded ? undefined : null);
      try {
        for (const run of minded ? runsOf(rows) : [rows]) {
          await insert(plan, table, columns, run, writing);
        }
      } catch (cause) {
        if (!(cause instanceof MedusaError && VIOLATIONS.includes(cause.code))) throw cause;
        const file = `${source.dataset.file}, lines ${batch.lines[0]} to ${batch.lines.at(-1)}`;
        throw new InputError({ file }, cause.message, { cause });
      }
      progress.advance(rows.length);
      // A synchronous driver never lets the event loop turn, and a signal would go unheard.
      await setImmediate();
      signal.throwIfAborted();
    }
  }
}

export function vanished(table: string): never {
  throw new ImportError(`Another process changed table ${quote(table)} during the import. Try again.`);
}
