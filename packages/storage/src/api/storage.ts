import type { Knex } from 'knex';
import type { Dialect } from './dialect';
import type { Column, Decoder, Schema, Table } from './schema';

export interface ConnectOptions {
  /** The name under which `getStorage` finds this connection. The default is `'db'`. */
  name?: string;
  driver?: 'sqlite3' | 'better-sqlite3';
  pool?: { min?: number; max?: number };
  /** `false` keeps no prepared statements on the server, for poolers that cannot follow them. */
  prepare?: boolean;
  /** Never creates or changes a SQLite file. On a server, every session is read-only. */
  readOnly?: boolean;
}

/** A list for `?` placeholders, or an object for `:name` placeholders. */
export type Params = readonly unknown[] | Readonly<Record<string, unknown>>;
export type Row = Record<string, unknown>;
/** Values in their cheapest exact form. `Column.decode` makes JavaScript values of them. */
export type RawRow = unknown[];

/** SQL in the dialect's final form, with placeholders from `Bindings`. */
export interface Statement {
  readonly sql: string;
  /**
   * The tables this SQL was written for, and the column that each result position holds (`undefined` for an
   * expression). If one of the tables has changed, the statement throws `StaleSchemaError`.
   */
  readonly expects?: { tables: readonly Table[]; columns?: readonly (Column | undefined)[] };
}

export interface NamedRows {
  columns: string[];
  rows: RawRow[];
  /** Gives each position the form that `query` would. */
  decoders: (Decoder | undefined)[];
}

export interface InsertOptions {
  returning?: readonly Column[];
  /** Updates the `update` columns of the row that has the same `key`. With none, that row is left as it is. */
  onConflict?: { key: readonly Column[]; update: readonly Column[] };
}

export interface QueryEvent {
  sql: string;
  params: readonly unknown[];
  ms: number;
}

export interface Storage {
  readonly name: string;
  /** Its queries join the open `transaction` and raise `query`. */
  readonly knex: Knex;
  readonly dialect: Dialect;
  readonly schema: Schema;

  /** Runs one statement and gives its rows. An array value spreads, as in `in (:ids)`. */
  query<T = Row>(sql: string, params?: Params): Promise<T[]>;
  /** Runs one statement and gives the number of rows that it matched. */
  execute(sql: string, params?: Params): Promise<{ changes: number }>;
  /** Gives the rows in batches, and at least one batch, so that the labels of an empty result are known. */
  stream(sql: string, params?: Params): AsyncIterable<{ columns: string[]; rows: unknown[][] }>;

  /** Everything awaited inside `work` joins the transaction. Nesting makes a savepoint. */
  transaction<T>(work: () => Promise<T> | T): Promise<T>;
  /** The identity of the innermost transaction or savepoint of this async context. */
  readonly currentTransaction: object | undefined;
  /** Runs after the outermost commit, or at once outside a transaction. Dropped when its savepoint rolls back. */
  afterCommit(fn: () => unknown): void;
  /** Runs when this level or an outer one rolls back, the last registered first. Does nothing outside a transaction. */
  afterRollback(fn: () => void): void;
  /** Takes an exclusive lock on `name`, across processes, until the transaction ends. */
  lock(name: string): Promise<void>;

  on(event: 'query', listener: (event: QueryEvent) => void): this;
  off(event: 'query', listener: (event: QueryEvent) => void): this;
  /** Waits for running work, then closes the connections. An application's own knex stays open. */
  close(): Promise<void>;

  /** Runs a select whose `values` are already encoded. */
  read(statement: Statement, values: readonly unknown[]): Promise<RawRow[]>;
  /** `read`, for a select list whose labels and types are not known beforehand. */
  readNamed(statement: Statement, values: readonly unknown[]): Promise<NamedRows>;
  /** Runs an update or delete whose `values` are already encoded, and gives the number of rows matched. */
  write(statement: Statement, values: readonly unknown[]): Promise<number>;
  /**
   * Inserts any number of encoded rows, and gives the raw `returning` values of each, in order. It may take several
   * statements: call it in a transaction to make it all or nothing.
   */
  insert(
    table: Table,
    columns: readonly Column[],
    rows: readonly (readonly unknown[])[],
    options?: InsertOptions,
  ): Promise<RawRow[]>;
}
