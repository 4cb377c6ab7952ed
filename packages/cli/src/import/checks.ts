import { db, type Column, type Storage } from '@medusa/storage';
import { Bindings, compileConditional, draftColumn } from '@medusa/storage/engine';
import { InputError } from '../errors';
import { list, quote } from '../output/words';
import { encodeBatch } from './encode';
import { keysOf, keyText, type Keyed } from './keys';
import type { TablePlan } from './types';

const KEYS_A_QUERY = 500;

async function anyStored(storage: Storage, { existing, key }: TablePlan, rows: readonly Keyed[]): Promise<boolean> {
  if (!existing || rows.length === 0) return false;
  const { dialect } = storage;
  const bindings = new Bindings(dialect);
  const condition =
    key.length === 1
      ? db.in(
          db.key(key[0] as string),
          rows.map(({ values }) => values[0]),
        )
      : db.or(...rows.map(({ values }) => db.and(...key.map((name, at) => db.eq(db.key(name), values[at])))));
  const where = compileConditional(condition, {
    dialect,
    bindings,
    resolve: ({ name }) => ({ sql: dialect.quote(name), column: existing.column(name) }),
  });
  const sql = `select 1 from ${existing.quotedName} where ${where}${dialect.limit(1, undefined, bindings)}`;
  return (await storage.readNamed({ sql }, bindings.values)).rows.length > 0;
}

/** Throws for the first row whose key is in the table already. */
export async function checkKeysAreNew(storage: Storage, plan: TablePlan, signal: AbortSignal): Promise<void> {
  if (!plan.existing || plan.key.length === 0) return;
  const check = async (rows: readonly Keyed[]): Promise<void> => {
    signal.throwIfAborted();
    if (!(await anyStored(storage, plan, rows))) return;
    const [row, other] = rows;
    if (row && !other) {
      const problem = `table ${quote(plan.table)} already has a row whose ${list(plan.key)} is ${quote(keyText(row.values))}.`;
      throw new InputError(row, `${problem} Use --upsert to update such rows, or --table for a new table.`);
    }
    await check(rows.slice(0, rows.length >> 1));
    await check(rows.slice(rows.length >> 1));
  };
  const rows: Keyed[] = [];
  for (const row of keysOf(plan.sources, plan.key)) {
    if (!row.values.includes(undefined) && rows.push(row) === KEYS_A_QUERY) await check(rows.splice(0));
  }
  await check(rows);
}

/** Throws for the first value that its column, as it is going to be, cannot hold. */
export function checkValues({ dialect }: Storage, plan: TablePlan): void {
  const drafts = new Map(plan.columns.map((column) => [column.name, draftColumn(dialect, plan.table, column)]));
  for (const source of plan.sources) {
    const columns = source.mappings.map(
      ({ column }) => (drafts.get(column) ?? plan.existing?.column(column)) as Column,
    );
    for (const batch of source.dataset.batches()) encodeBatch(source, columns, batch, undefined);
  }
}
