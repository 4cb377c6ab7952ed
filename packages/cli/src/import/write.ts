import { growTables } from '@medusa/flex-model/engine';
import { UniqueViolationError, type SchemaChange, type Storage, type Table } from '@medusa/storage';
import { messageOf } from '../errors';
import { count, list } from '../output/words';
import { checkKeysAreNew, checkValues } from './checks';
import { storeRows, vanished, type Writing } from './store-rows';
import type { TablePlan } from './types';

export const rowCountOf = ({ sources }: TablePlan): number =>
  sources.reduce((sum, { dataset }) => sum + dataset.rowCount, 0);

const changesTable = ({ existing, columns }: TablePlan): boolean => existing !== undefined && columns.length > 0;

/** The tables as they stay until this transaction ends. */
async function holdTables({ schema }: Storage, plans: readonly TablePlan[]): Promise<Table[]> {
  for (let attempt = 0; attempt < 3; attempt++) {
    const tables: Table[] = [];
    for (const plan of plans) tables.push((await schema.table(plan.table)) ?? vanished(plan.table));
    if (await schema.isCurrent(tables)) return tables;
  }
  return vanished(plans.map((plan) => plan.table).join(', '));
}

async function storeAll(plans: readonly TablePlan[], writing: Writing): Promise<void> {
  const tables = await holdTables(writing.storage, plans);
  const total = plans.reduce((sum, plan) => sum + rowCountOf(plan), 0);
  writing.progress.begin(`Storing ${count(total, 'row')}`, total);
  for (const [index, plan] of plans.entries()) await storeRows(plan, tables[index] as Table, writing);
  writing.signal.throwIfAborted();
  writing.onCommit();
}

/** A table with rows is one that another process has taken up in the meantime, and stays. */
async function dropUnused(storage: Storage, plans: readonly TablePlan[]): Promise<void> {
  await storage.schema.change(async () => {
    const drops: SchemaChange[] = [];
    for (const plan of plans) {
      const table = await storage.schema.refresh(plan.table);
      const rows = table && (await storage.readNamed({ sql: `select 1 from ${table.quotedName} limit 1` }, [])).rows;
      if (rows?.length === 0) drops.push({ type: 'dropTable', table: plan.table });
    }
    return drops;
  });
}

/** For a database that cannot roll a schema change back: look before changing a table, and undo what can be undone. */
async function growThenStore(plans: readonly TablePlan[], writing: Writing): Promise<void> {
  const { storage, upsert, signal, notice } = writing;
  const changed = plans.filter(changesTable);
  for (const plan of changed.length > 0 ? plans : []) {
    checkValues(storage, plan);
    if (!upsert) await checkKeysAreNew(storage, plan, signal);
  }
  signal.throwIfAborted();
  try {
    await growTables(storage, plans);
    await storage.transaction(() => storeAll(plans, writing));
  } catch (error) {
    const made = plans.filter((plan) => !plan.existing);
    const names = (some: TablePlan[]): string => list(some.map((plan) => plan.table));
    await dropUnused(storage, made).catch((failure: unknown) => {
      if (made.length > 0) notice(`The empty tables ${names(made)} could not be dropped: ${messageOf(failure)}`);
    });
    if (changed.length > 0) notice(`This database cannot undo the columns added to or widened in ${names(changed)}.`);
    throw error;
  }
}

/** Settles the schema and stores every row, or none. */
export async function writeTables(plans: readonly TablePlan[], writing: Writing): Promise<void> {
  const { storage, upsert, signal } = writing;
  try {
    const isDone = await storage.transaction(async () => {
      if (!storage.schema.canChange) return false;
      await growTables(storage, plans);
      await storeAll(plans, writing);
      return true;
    });
    if (!isDone) await growThenStore(plans, writing);
  } catch (error) {
    // The database does not say which row it refused. Now that all is rolled back, that can be looked up.
    if ((error as Error).cause instanceof UniqueViolationError && !upsert) {
      for (const plan of plans) await checkKeysAreNew(storage, plan, signal);
    }
    throw error;
  }
}
