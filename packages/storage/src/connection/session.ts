import { performance } from 'node:perf_hooks';
import { MedusaError } from '@medusa/core-object';
import type { Column, Decoder, Table } from '../api/schema';
import type { QueryEvent, RawRow } from '../api/storage';
import { ConnectionError } from '../errors';
import type { Effect } from '../sql/classify';
import { notify } from '../support/callbacks';
import { andThen, type Eventually } from '../support/eventually';

export interface SessionSettings {
  /** False for an application's own knex, whose connections must keep their settings. */
  owned: boolean;
  prepare: boolean;
  readOnly: boolean;
  listeners: ReadonlySet<(event: QueryEvent) => void>;
}

export interface Field {
  name: string;
  /** Equal to a column's `signature` while that column is unchanged. */
  signature?: string;
  decoder?: Decoder;
}

export interface Result {
  rows: RawRow[];
  changes: number;
  fields: readonly Field[];
  /** The schema's version when the rows were read, if the statement could tell. */
  schemaVersion?: unknown;
}

export interface Mode {
  /** The statement may stay prepared for as long as these are the tables' definitions. */
  tables?: readonly Table[];
  /** The caller needs the labels. */
  named?: boolean;
  /** The number of result columns, when it is known. */
  width?: number;
  /** For a select whose labels are not needed: the column that each position should hold. */
  columns?: readonly (Column | undefined)[];
  /** Every value goes into a column that has a type. */
  typed?: boolean;
  /** A check that the schema is unchanged, which raises no `query` event. */
  quiet?: boolean;
}

export interface Cursor {
  /** Gives at least one batch, and then `undefined`. */
  next(): Promise<Result | undefined>;
  /** With `expendable`, it may end the connection instead of reading on to the last row. */
  close(expendable: boolean): Promise<void>;
}

export const BATCH_ROWS = 1000;

/** One driver connection behind one interface. Its user runs one statement at a time. */
export abstract class Session<Connection extends object = object> {
  /** Whether it has served before, and so may have died while it was idle. */
  reused = false;
  inTransaction = false;

  constructor(
    readonly connection: Connection,
    protected readonly settings: SessionSettings,
  ) {}

  get broken(): boolean {
    return Boolean((this.connection as { __knex__disposed?: unknown }).__knex__disposed);
  }

  /** Has the pool close this connection instead of lending it again. */
  discard(reason: unknown): void {
    (this.connection as { __knex__disposed?: unknown }).__knex__disposed ||= reason;
  }

  run(sql: string, values: readonly unknown[] = [], mode: Mode = {}): Eventually<Result> {
    if (this.settings.listeners.size > 0 && !mode.quiet) {
      return this.observe(sql, values, () => this.run(sql, values, { ...mode, quiet: true }));
    }
    try {
      const result = this.perform(sql, values, mode);
      return result instanceof Promise ? result.catch((error) => this.fail(error, sql)) : result;
    } catch (error) {
      return this.fail(error, sql);
    }
  }

  /** Rows as objects, for reading the catalog. */
  async records<T>(sql: string, values: readonly unknown[]): Promise<T[]> {
    const { rows, fields } = await this.run(sql, values, { named: true });
    return rows.map((row) => Object.fromEntries(fields.map(({ name }, index) => [name, row[index]])) as T);
  }

  /** Raises `query` when `work` ends, whether or not it fails. */
  async observe<T>(sql: string, params: readonly unknown[], work: () => Eventually<T>): Promise<T> {
    const start = performance.now();
    try {
      return await work();
    } finally {
      const event = { sql, params, ms: performance.now() - start };
      for (const listener of [...this.settings.listeners]) void notify('A query listener', () => listener(event));
    }
  }

  /** Throws a driver's error as one of ours. */
  fail(error: unknown, sql: string): Eventually<never> {
    return andThen(error instanceof MedusaError ? error : this.translate(error, sql), (translated) => {
      if (translated instanceof ConnectionError && this.canBeLost) this.discard(translated);
      throw translated;
    });
  }

  /** Runs once, before the first statement. */
  async setUp(): Promise<void> {}
  /** Frees what would keep the connection from closing. */
  async tearDown(): Promise<void> {}
  /** Called before each statement that may change something. It may refuse. */
  beforeWrite(_sql: string, _effect: Effect): Eventually<void> {}
  /** Runs a call to the driver again for as long as it finds the database locked. */
  patiently<T>(work: () => Promise<T>): Promise<T> {
    return work();
  }

  async commit(): Promise<void> {
    await this.run('commit');
  }

  /** Called after a transaction, or a write outside one, before the session goes back to the pool. */
  async afterWork(_succeeded: boolean): Promise<void> {}

  /** `afterWork`, whose failure costs the connection and leaves the outcome of the work as it was. */
  async finish(succeeded: boolean): Promise<void> {
    if (this.broken) return;
    await this.afterWork(succeeded).catch((error: unknown) => this.canBeLost && this.discard(error));
  }

  protected readonly canBeLost: boolean = true;

  abstract begin(): Promise<void>;
  /** Whether the transaction is still open after a statement failed. */
  abstract transactionSurvived(): Promise<boolean>;
  /** Held until `afterWork`. */
  abstract lock(name: string): Promise<void>;
  /** A number that changes with the schema, where the database has one. */
  schemaVersion?(): Eventually<unknown>;
  /** A table's result columns, or `undefined` when it is gone. In a transaction, this holds off changes to it. */
  probe?(quotedTable: string): Promise<readonly Field[] | undefined>;
  abstract openCursor(sql: string, values: readonly unknown[]): Promise<Cursor>;
  protected abstract perform(sql: string, values: readonly unknown[], mode: Mode): Eventually<Result>;
  protected abstract translate(error: unknown, sql: string): Eventually<MedusaError>;
}
