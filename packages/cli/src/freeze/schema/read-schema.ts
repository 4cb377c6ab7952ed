import type { Dialect, Storage, Table } from '@medusa/storage';
import { settleKeys } from './enforce';
import { applicationTables } from './own-tables';
import { readColumn } from './read-column';
import { describeExtras } from './read-extras';
import { indexId, sameList, type FrozenColumn, type FrozenIndex, type FrozenTable } from './snapshot';

/** Something about these columns that the migration does not reproduce. */
export interface Caveat {
  table: string;
  columns: readonly string[];
  problem: string;
}

export interface LiveTable extends FrozenTable {
  /** The columns that Medusa made. */
  managed: ReadonlySet<string>;
}

export interface LiveSchema {
  tables: LiveTable[];
  caveats: Caveat[];
  /** What no migration has, and so is said on every run. */
  losses: string[];
}

function readIndexes(table: Table, columns: readonly FrozenColumn[], caveats: Caveat[]): FrozenIndex[] {
  const references = table.foreignKeys.map((key): FrozenIndex => ({
    columns: key.columns,
    references: { table: key.table, columns: key.referencedColumns },
    ...(key.enforced && { onDelete: key.onDelete }),
  }));
  const others = table.indexes
    .filter((index) => index.unique || !references.some((reference) => sameList(reference.columns, index.columns)))
    .map((index): FrozenIndex => ({ columns: index.columns, ...(index.unique && { unique: true }) }));

  const place = (index: FrozenIndex): number => columns.findIndex(({ name }) => name === index.columns[0]);
  const distinct = new Map([...references, ...others].map((index) => [indexId(index), index]));
  // Each database lists them in an order of its own.
  const sorted = [...distinct].sort(([a, first], [b, second]) => place(first) - place(second) || (a < b ? -1 : 1));
  return sorted.flatMap(([, index]) => {
    if (!columns.some(({ name, kind }) => kind === 'json' && index.columns.includes(name))) return index;
    caveats.push({
      table: table.name,
      columns: index.columns,
      problem: index.references ? 'A foreign key on JSON is left out' : 'An index on JSON is left out',
    });
    return [];
  });
}

function readTable(dialect: Dialect, table: Table, caveats: Caveat[]): LiveTable {
  const { name, primaryKey } = table;
  const columns = table.columns.map((column) =>
    readColumn(dialect, table, column, (problem) => caveats.push({ table: name, columns: [column.name], problem })),
  );
  const managed = new Set(table.columns.filter((column) => column.managed).map((column) => column.name));
  return { name, columns, primaryKey, indexes: readIndexes(table, columns, caveats), managed };
}

export async function readSchema(storage: Storage, enforceKeys: boolean): Promise<LiveSchema> {
  const caveats: Caveat[] = [];
  const found = (await applicationTables(storage)).map((table) => readTable(storage.dialect, table, caveats));
  const names = found.map(({ name }) => name);
  const losses = await describeExtras(storage, names);
  return { tables: settleKeys(found, enforceKeys, losses), caveats, losses };
}
