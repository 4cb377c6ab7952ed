import type { ColumnDefinition, ForeignKey } from '@medusa/storage';

/** What a model should know about a column, and a migration cannot carry. */
export interface Traits {
  /** The database works its value out. */
  generated?: true;
  /** Its default is an expression. */
  filled?: true;
  /** Its native type has no kind, so `kind` is a stand-in. */
  untyped?: true;
}

export interface FrozenColumn extends ColumnDefinition {
  nullable: boolean;
  traits?: Traits;
}

export interface FrozenIndex {
  columns: readonly string[];
  unique?: true;
  references?: { table: string; columns: readonly string[] };
  /** Present when the reference is enforced. */
  onDelete?: ForeignKey['onDelete'];
}

/** A table in the terms that all three databases share. A foreign key is an index that has `references`. */
export interface FrozenTable {
  name: string;
  columns: readonly FrozenColumn[];
  primaryKey: readonly string[];
  indexes: readonly FrozenIndex[];
}

export type Reference = Required<Pick<FrozenIndex, 'columns' | 'references'>>;

export const sameList = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name, index) => name === b[index]);

export const indexId = ({ columns, unique, references }: FrozenIndex): string =>
  JSON.stringify([columns, unique, references?.table, references?.columns]);

export const referencesOf = (table: FrozenTable): Reference[] =>
  table.indexes.flatMap(({ columns, references }) => (references ? { columns, references } : []));

/** The primary key and the unique indexes. */
export const uniqueKeysOf = ({ primaryKey, indexes }: FrozenTable): (readonly string[])[] =>
  [primaryKey, ...indexes.filter(({ unique }) => unique).map(({ columns }) => columns)].filter((key) => key.length > 0);
