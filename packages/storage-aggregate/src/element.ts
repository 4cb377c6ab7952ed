import { UndefinedKeyError } from '@medusa/core-object';
import { db } from '@medusa/storage';
import { ambiguousRow } from './errors';
import { checkColumns, checkRecord } from './rows/arguments';
import type { Statements } from './rows/statements';
import type { Found } from './rows/value-cache';
import { StorageField } from './storage-field';

const THE_ROW = { where: db.and(), label: 'the conditional' };

/** The one row under a conditional as a key-value object: its columns are the keys. The first write adds the row. */
export abstract class Element extends StorageField {
  /** True when the row exists and the column is not null. */
  async issetDataForKey(key: string): Promise<boolean> {
    return (await this.readerOf(key))?.() != null;
  }

  async setDataForKey(key: string, value: unknown): Promise<void> {
    await this.setDataForKeys({ [this.resolveKey(key)]: value });
  }

  /** Sets the columns in one statement. Each key that is no column goes to `setDataForUndefinedKey`. */
  async setDataForKeys(values: Readonly<Record<string, unknown>>): Promise<void> {
    const given = Object.entries(checkRecord('The values by key', values));
    const entries = given.map(([key, value]) => [this.resolveKey(key), value] as const);
    await this.rowSet.exclusively(async (sql) => {
      const known = entries.filter(([key]) => sql.table.column(key));
      if (known.length > 0) await this.#write(sql, checkColumns('The set of values', Object.fromEntries(known)), true);
      for (const [key, value] of entries) if (!sql.table.column(key)) await this.setDataForUndefinedKey(key, value);
    });
  }

  /** Rejects with `UndefinedKeyError`. Override it to keep a key that has no column elsewhere. */
  async setDataForUndefinedKey(key: string, _value: unknown): Promise<void> {
    throw new UndefinedKeyError(key, this);
  }

  /** Sets the column to null, if the row exists. */
  async unsetDataForKey(key: string): Promise<void> {
    const name = this.resolveKey(key);
    await this.rowSet.exclusively(async (sql) => {
      if (!sql.table.column(name)) throw new UndefinedKeyError(key, this);
      await this.#write(sql, { [name]: null }, false);
    });
  }

  /** @internal */
  protected async loadReaders(keys: readonly string[] | undefined): Promise<Found> {
    const { sql, rows } = await this.rowSet.read(THE_ROW.where, 2);
    const [row, another] = rows;
    if (another) throw ambiguousRow(sql.table.name, THE_ROW.label);
    if (!row) return new Map();
    const names = keys?.filter((key) => sql.table.column(key)) ?? sql.table.columns.map(({ name }) => name);
    return new Map(names.map((name) => [name, () => sql.valueIn(row, name)]));
  }

  async #write(sql: Statements, columns: Record<string, unknown>, mayAdd: boolean): Promise<void> {
    // Defaults, triggers and generated columns may change any of them.
    this.noteWrite(sql.table.columns.map(({ name }) => name));
    const updated = await this.rowSet.update(sql, THE_ROW, columns);
    if (!updated && mayAdd) await this.rowSet.insert(sql, THE_ROW, { ...this.initialSet, ...columns });
  }
}
