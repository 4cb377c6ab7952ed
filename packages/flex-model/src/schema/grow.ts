import { InvalidNameError, type ColumnDefinition, type SchemaChange, type Storage, type Table } from '@medusa/storage';
import { sameItems } from '../model/same-items';
import { widen } from './widen';

export interface IndexNeed {
  readonly columns: readonly string[];
  readonly unique?: boolean;
  readonly references?: { readonly table: string; readonly columns: readonly string[] };
}

/** What a table must have at least. */
export interface TableNeed {
  readonly table: string;
  /** Used only when the table is made. */
  readonly primaryKey: readonly string[];
  readonly columns: readonly ColumnDefinition[];
  readonly indexes?: readonly IndexNeed[];
}

/** SQLite and MariaDB take `Name` and `name` for one column, so a schema that has both could not move. */
function checkCase({ table: name, columns }: TableNeed, table: Table | undefined): void {
  const spellings = new Map(table?.columns.map((column) => [column.name.toLowerCase(), column.name]));
  for (const column of columns) {
    const other = spellings.get(column.name.toLowerCase());
    if (other !== undefined && other !== column.name && !table?.column(column.name)) {
      throw new InvalidNameError(
        `The field "${column.name}" differs only in case from "${other}" in "${name}". Use one spelling, or another name.`,
      );
    }
    spellings.set(column.name.toLowerCase(), column.name);
  }
}

export function hasUniqueKey(table: Table, columns: readonly string[]): boolean {
  const keys = [table.primaryKey, ...table.indexes.filter(({ unique }) => unique).map((index) => index.columns)];
  return keys.some((key) => sameItems(key.toSorted(), columns.toSorted()));
}

function hasIndex(table: Table, { columns, unique, references }: IndexNeed): boolean {
  if (unique) return hasUniqueKey(table, columns);
  if (references && table.foreignKeys.some((key) => sameItems(key.columns, columns))) return true;
  // Only an index of its own can record a reference.
  return table.indexes.some((index) => sameItems(index.columns, columns) && !(references && index.unique));
}

function planColumns(need: TableNeed, table: Table): SchemaChange[] {
  return need.columns.flatMap((definition): SchemaChange | [] => {
    const column = table.column(definition.name);
    if (!column) {
      // The rows that are already there have no value for it.
      const nullable = definition.default === undefined ? true : definition.nullable;
      return { type: 'addColumn', table: table.name, column: { ...definition, nullable, autoIncrement: false } };
    }
    if (!column.managed || column.kind === 'other' || table.primaryKey.includes(column.name)) return [];
    const kind = widen(column.kind, definition.kind);
    return kind === column.kind ? [] : { type: 'widenColumn', table: table.name, column: column.name, kind };
  });
}

function planIndexes(need: TableNeed, table: Table | undefined): SchemaChange[] {
  const isIndexable = (name: string): boolean => {
    const column = table?.column(name);
    const wanted = need.columns.find((definition) => definition.name === name)?.kind ?? 'null';
    const kind = widen(column?.kind ?? 'null', wanted);
    return kind !== 'null' && kind !== 'json' && column?.managed !== false;
  };
  const isMet = (index: IndexNeed) =>
    table ? hasIndex(table, index) : index.unique && sameItems(index.columns.toSorted(), need.primaryKey.toSorted());
  const wanted = (need.indexes ?? []).filter((index) => index.columns.every(isIndexable) && !isMet(index));
  // Of two needs for one index, the one that records a reference serves both.
  const ordered = wanted.toSorted((a, b) => Number(a.references !== undefined) - Number(b.references !== undefined));
  const distinct = new Map(ordered.map((index) => [JSON.stringify([index.columns, index.unique === true]), index]));
  return Array.from(distinct.values(), (index) => ({ type: 'addIndex', table: need.table, ...index }));
}

/** The changes that meet a need. They only add and widen, and never touch the type of a key or of a foreign column. */
export function planGrowth(need: TableNeed, table: Table | undefined): SchemaChange[] {
  const { columns, primaryKey } = need;
  const changes: SchemaChange[] = table
    ? planColumns(need, table)
    : [{ type: 'createTable', table: need.table, columns, primaryKey }];
  if (changes.length > 0) checkCase(need, table);
  return [...changes, ...planIndexes(need, table)];
}

/** Plans while holding the schema lock, so that processes that race each other all succeed. */
export async function growTables({ schema }: Storage, needs: readonly TableNeed[]): Promise<void> {
  await schema.change(async () => {
    const changes: SchemaChange[] = [];
    for (const need of needs) changes.push(...planGrowth(need, await schema.refresh(need.table)));
    return changes;
  });
}
