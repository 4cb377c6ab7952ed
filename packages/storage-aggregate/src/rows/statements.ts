import {
  StaleSchemaError,
  type Column,
  type Conditional,
  type RawRow,
  type Storage,
  type Table,
} from '@medusa/storage';
import { Bindings, compileConditional } from '@medusa/storage/engine';
import { StorageFieldError } from '../errors';

export type Row = Record<string, unknown>;

/** Runs `work` again if it met a table that had changed. Storage has refreshed its definition by then. */
export async function withCurrentSchema<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof StaleSchemaError)) throw error;
    return work();
  }
}

/** The statements of this package, for one definition of one table. */
export class Statements {
  constructor(
    private readonly storage: Storage,
    readonly table: Table,
  ) {}

  column(name: string): Column {
    const column = this.table.column(name);
    if (column) return column;
    throw new StorageFieldError(
      'REFERENCE_NOT_FOUND',
      `The table ${JSON.stringify(this.table.name)} has no column ${JSON.stringify(name)}. ` +
        `Its columns are: ${this.table.columns.map((known) => known.name).join(', ')}.`,
    );
  }

  /** `locking` holds the rows until the transaction ends. */
  select(
    where: Conditional,
    { locking = false, limit }: { locking?: boolean; limit?: number } = {},
  ): Promise<RawRow[]> {
    const { table, storage } = this;
    const { dialect } = storage;
    const bindings = new Bindings(dialect);
    const sql =
      `select ${dialect.selectAll(table.quotedName, table, 0)} from ${table.quotedName}` +
      ` where ${this.#compile(where, bindings)}${dialect.limit(limit, undefined, bindings)}` +
      (locking ? dialect.forUpdate : '');
    return storage.read({ sql, expects: { tables: [table], columns: table.columns } }, bindings.values);
  }

  /** A new JavaScript value each time. */
  valueIn(row: RawRow, name: string): unknown {
    const column = this.column(name);
    const raw = row[this.table.columns.indexOf(column)];
    return raw !== null && column.decode ? column.decode(raw) : raw;
  }

  /** With `uniqueBy`, replaces the other values of a row that has the same ones in those columns. */
  async insert(values: Row, uniqueBy?: readonly string[]): Promise<void> {
    const columns = Object.keys(values).map((name) => this.column(name));
    const key = uniqueBy?.map((name) => this.column(name));
    const onConflict = key && { key, update: columns.filter((column) => !key.includes(column)) };
    const row = columns.map((column) => encode(column, values[column.name]));
    await this.storage.insert(this.table, columns, [row], { onConflict });
  }

  update(where: Conditional, values: Row): Promise<number> {
    const bindings = new Bindings(this.storage.dialect);
    const assignments = Object.entries(values).map(([name, value]) => {
      const column = this.column(name);
      return `${column.quotedName} = ${bindings.bind(encode(column, value))}`;
    });
    return this.#write(`update ${this.table.quotedName} set ${assignments.join(', ')}`, where, bindings);
  }

  delete(where: Conditional): Promise<number> {
    return this.#write(`delete from ${this.table.quotedName}`, where, new Bindings(this.storage.dialect));
  }

  #write(action: string, where: Conditional, bindings: Bindings): Promise<number> {
    const sql = `${action} where ${this.#compile(where, bindings)}`;
    return this.storage.write({ sql, expects: { tables: [this.table] } }, bindings.values);
  }

  #compile(where: Conditional, bindings: Bindings): string {
    return compileConditional(where, {
      dialect: this.storage.dialect,
      bindings,
      resolve: ({ alias, name }) => {
        const column = this.column(alias === undefined || alias === this.table.name ? name : `${alias}.${name}`);
        return { sql: `${this.table.quotedName}.${column.quotedName}`, column };
      },
    });
  }
}

const encode = (column: Column, value: unknown): unknown => (value === null ? null : column.encode(value));
