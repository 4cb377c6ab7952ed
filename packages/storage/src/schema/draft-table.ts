import { describeValue } from '@medusa/core-object';
import type { Column, ForeignKey, Index, Table } from '../api/schema';
import { SchemaChangeError } from '../errors';

const MAX_COLUMNS = 1000;
const MAX_KEY_COLUMNS = 16;

export function refuse(message: string): never {
  throw new SchemaChangeError(message);
}

/** A table as it will be once the earlier steps of a plan have run. */
export class DraftTable {
  readonly indexes: Map<string, Pick<Index, 'columns' | 'unique'>>;
  primaryKey: readonly string[];
  /** Only those that are enforced. */
  foreignKeys: ForeignKey[];
  readonly #stored: readonly Column[];
  readonly #foldedNames = new Set<string>();
  readonly #columns = new Map<string, Column>();

  constructor(
    readonly name: string,
    { columns = [], primaryKey = [], indexes = [], foreignKeys = [] }: Partial<Table> = {},
  ) {
    for (const column of columns) this.put(column);
    this.indexes = new Map(indexes.map((index) => [index.name, index]));
    this.primaryKey = primaryKey;
    this.foreignKeys = foreignKeys.filter((key) => key.enforced);
    this.#stored = columns;
  }

  get uniqueKeys(): (readonly string[])[] {
    return [this.primaryKey, ...[...this.indexes.values()].filter((it) => it.unique).map((it) => it.columns)];
  }

  /** Whether the database has the column in this form already. */
  isStored(column: Column): boolean {
    return this.#stored.includes(column);
  }

  column(name: string): Column {
    return this.#columns.get(name) ?? refuse(`Table "${this.name}" has no column ${describeValue(name)}.`);
  }

  isIndexed(name: string): boolean {
    const keys = [{ columns: this.primaryKey }, ...this.foreignKeys, ...this.indexes.values()];
    return keys.some(({ columns }) => columns.includes(name));
  }

  put(column: Column): Column {
    this.#columns.set(column.name, column);
    this.#foldedNames.add(column.name.toLowerCase());
    return column;
  }

  add(column: Column): Column {
    if (this.#foldedNames.has(column.name.toLowerCase())) {
      refuse(`Table "${this.name}" already has a column named "${column.name}". Names must differ in more than case.`);
    }
    if (this.#columns.size >= MAX_COLUMNS) {
      refuse(
        `Table "${this.name}" cannot have more than ${MAX_COLUMNS} columns. Keep some fields together in one object.`,
      );
    }
    return this.put(column);
  }

  /** Gives false when there is no such column. */
  remove(name: string): boolean {
    if (!this.#columns.has(name)) return false;
    const subject = `Cannot drop column "${name}" of "${this.name}"`;
    if (this.isIndexed(name)) refuse(`${subject}: it is part of a key or an index. Drop that first.`);
    if (this.#columns.size === 1) refuse(`${subject}: it is the only one. Drop the table instead.`);
    this.#foldedNames.delete(name.toLowerCase());
    return this.#columns.delete(name);
  }

  keyColumns(names: readonly string[]): Column[] {
    if (names.length === 0 || names.length > MAX_KEY_COLUMNS || new Set(names).size < names.length) {
      refuse(`A key of "${this.name}" takes 1 to ${MAX_KEY_COLUMNS} different columns, got ${describeValue(names)}.`);
    }
    const columns = names.map((name) => this.column(name));
    const json = columns.find((column) => column.kind === 'json');
    return json ? refuse(`Column "${json.name}" of "${this.name}" holds JSON, which cannot be indexed.`) : columns;
  }
}
