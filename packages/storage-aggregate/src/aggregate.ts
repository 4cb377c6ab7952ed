import { describeValue } from '@medusa/core-object';
import { db, type RawRow } from '@medusa/storage';
import { ambiguousRow } from './errors';
import { checkColumns, checkRecord } from './rows/arguments';
import type { Target } from './rows/row-set';
import type { Statements } from './rows/statements';
import type { Found } from './rows/value-cache';
import { StorageField } from './storage-field';

/**
 * The rows under a conditional as one key-value object: one column holds the key, and the others its values.
 * `Value` is what `getDataForKey` gives: the columns, unless a subclass overrides it and `setDataForKey`.
 */
export abstract class Aggregate<Value = Record<string, unknown>> extends StorageField<Value> {
  static KeyColumnName = 'key';

  /** The key's columns, without the key column and those that the conditional fixes. */
  override async getDataForUndefinedKey(key: string): Promise<Record<string, unknown>> {
    return (await super.getDataForUndefinedKey(key)) as Record<string, unknown>;
  }

  /** True when the key has a row. */
  async issetDataForKey(key: string): Promise<boolean> {
    return (await this.readerOf(key)) !== undefined;
  }

  /** Every key, sorted. Always asks the database. */
  async keys(): Promise<string[]> {
    return [...(await this.loadReaders(undefined)).keys()].sort();
  }

  /** Sets these columns in the key's row. When it has none, `setDataForUndefinedKey` adds it. */
  async setDataForKey(key: string, values: Value | Record<string, unknown>): Promise<void> {
    const [name, columns] = [this.resolveKey(key), this.#checkValues(values)];
    await this.rowSet.exclusively(async (sql) => {
      if (!(await this.#update(sql, name, columns))) await this.setDataForUndefinedKey(name, columns);
    });
  }

  /** `setDataForKey` for each key, all or none. */
  async setDataForKeys(values: Readonly<Record<string, Value>>): Promise<void> {
    const entries = Object.entries(checkRecord('The values by key', values));
    await this.rowSet.exclusively(async () => {
      for (const [key, value] of entries) await this.setDataForKey(key, value as Value);
    });
  }

  /** Adds the key's row, with `values` over the initial set. A key never gets a second row: its row is updated. */
  async setDataForUndefinedKey(key: string, values: Record<string, unknown>): Promise<void> {
    const [name, columns] = [this.resolveKey(key), this.#checkValues(values)];
    await this.rowSet.exclusively(async (sql) => {
      if (await this.#update(sql, name, columns)) return;
      const row = { ...this.initialSet, ...columns, [this.#keyColumn]: name };
      this.#noteRows(sql, name, [await this.rowSet.insert(sql, this.#target(name), row)]);
    });
  }

  /** Removes the key's row. True when there was one. */
  async unsetDataForKey(key: string): Promise<boolean> {
    const name = this.resolveKey(key);
    return this.rowSet.exclusively(async (sql) => {
      const removed = await this.rowSet.delete(sql, this.#target(name));
      this.#noteRows(sql, name, removed);
      return removed.length > 0;
    });
  }

  /** @internal */
  protected async loadReaders(keys: readonly string[] | undefined): Promise<Found> {
    const column = db.key(this.#keyColumn);
    const { sql, rows } = await this.rowSet.read(keys ? db.in(column, keys) : db.not(db.isNull(column)));
    const { pinned } = this.rowSet;
    const shown = sql.table.columns.map(({ name }) => name).filter((name) => name !== column.name && !pinned.has(name));
    const found: Found = new Map();
    for (const row of rows) {
      const key = this.#keyIn(sql, row);
      const isRepeated = found.has(key);
      found.set(key, () => {
        if (isRepeated) throw ambiguousRow(sql.table.name, this.#target(key).label);
        return Object.fromEntries(shown.map((name) => [name, sql.valueIn(row, name)]));
      });
    }
    return found;
  }

  get #keyColumn(): string {
    return (this.constructor as typeof Aggregate).KeyColumnName;
  }

  #keyIn(sql: Statements, row: RawRow): string {
    return String(sql.valueIn(row, this.#keyColumn));
  }

  #target(key: string): Target {
    return { where: db.eq(db.key(this.#keyColumn), key), label: `the key ${describeValue(key)}` };
  }

  /** The key is the one that was named, whatever the values hold. */
  #checkValues(values: unknown): Record<string, unknown> {
    const columns = checkColumns('The set of values for a key', values);
    delete columns[this.#keyColumn];
    return columns;
  }

  /** False when the key has no row. */
  async #update(sql: Statements, key: string, columns: Record<string, unknown>): Promise<boolean> {
    const row = await this.rowSet.update(sql, this.#target(key), columns);
    if (row) this.#noteRows(sql, key, [row]);
    return row !== undefined;
  }

  // Under the table's collation, a row's own key may be spelled differently from the one that found it.
  #noteRows(sql: Statements, key: string, rows: readonly RawRow[]): void {
    this.noteWrite([key, ...rows.map((row) => this.#keyIn(sql, row))]);
  }
}
