import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Knex } from 'knex';
import type { Column, Table } from './api/schema';
import type { InsertOptions, NamedRows, Params, QueryEvent, RawRow, Row, Statement, Storage } from './api/storage';
import { joinKnex } from './connection/joined-knex';
import type { Pool } from './connection/pool';
import type { Result } from './connection/session';
import type { Backend } from './dialects/backend';
import { naturalRows, rowObjects } from './execution/rows';
import { Statements } from './execution/statements';
import { inBatches, streamResults } from './execution/stream';
import { unregister } from './registry';
import { SchemaCache } from './schema/cache';
import { StorageSchema } from './schema/schema';
import { Bindings } from './sql/bindings';
import { effectOf, opening } from './sql/classify';
import { bindRaw } from './sql/raw';
import { andThen } from './support/eventually';
import { Sessions } from './transactions/sessions';
import { expectFunction, Transactions } from './transactions/transactions';

type Listener = (event: QueryEvent) => void;

const TRANSACTION_CONTROL = /^(?:begin(?!\s+not\s+atomic)|start\s+transaction|commit|end|abort|rollback(?!\s+to))\b/;

export class ConnectedStorage implements Storage {
  readonly dialect: Backend;
  readonly schema: StorageSchema;
  readonly #listeners: Set<Listener>;
  readonly #sessions: Sessions;
  readonly #transactions: Transactions;
  readonly #cache: SchemaCache;
  readonly #statements: Statements;
  #knex: Knex | undefined;
  #closing: Promise<void> | undefined;

  constructor(
    readonly name: string,
    pool: Pool,
    listeners: Set<Listener>,
  ) {
    this.dialect = pool.backend;
    this.#listeners = listeners;
    this.#sessions = new Sessions(pool);
    this.#cache = new SchemaCache(pool.backend);
    this.#statements = new Statements(pool.backend, this.#cache);
    this.#transactions = new Transactions(this.#sessions, (hold) => this.#cache.commit(hold));
    this.schema = new StorageSchema(pool.backend, this.#cache, this.#sessions, this.#transactions);
  }

  get knex(): Knex {
    return (this.#knex ??= joinKnex(this.#sessions, {
      schema: this.schema,
      listeners: this.#listeners,
      forgetSchema: () => this.#cache.forgetAll(this.#sessions.level),
      close: () => this.close(),
    }));
  }

  get currentTransaction(): object | undefined {
    return this.#sessions.transaction;
  }

  async query<T = Row>(sql: string, params?: Params): Promise<T[]> {
    return rowObjects(await this.#run(this.#compile(sql, params), true)) as T[];
  }

  async execute(sql: string, params?: Params): Promise<{ changes: number }> {
    return { changes: (await this.#run(this.#compile(sql, params), false)).changes };
  }

  async *stream(sql: string, params?: Params): AsyncIterable<{ columns: string[]; rows: unknown[][] }> {
    const query = this.#compile(sql, params);
    const results =
      effectOf(query.sql, this.dialect.name) === 'read'
        ? streamResults(this.#sessions, this.#sessions.level, query)
        : inBatches(await this.#run(query, true));
    for await (const result of results) {
      yield { columns: result.fields.map((field) => field.name), rows: naturalRows(result) };
    }
  }

  read(statement: Statement, values: readonly unknown[]): Promise<RawRow[]> {
    return this.#sessions.use(false, (session, level) =>
      andThen(this.#statements.read(session, level, statement, values, false), (result) => result.rows),
    );
  }

  async readNamed(statement: Statement, values: readonly unknown[]): Promise<NamedRows> {
    const { rows, fields } = statement.expects
      ? await this.#sessions.use(false, (session, level) =>
          this.#statements.read(session, level, statement, values, true),
        )
      : await this.#run({ sql: statement.sql, values }, true);
    return { columns: fields.map((field) => field.name), rows, decoders: fields.map((field) => field.decoder) };
  }

  write(statement: Statement, values: readonly unknown[]): Promise<number> {
    return this.#sessions.use(true, (session, level) => this.#statements.write(session, level, statement, values));
  }

  async insert(
    table: Table,
    columns: readonly Column[],
    rows: readonly (readonly unknown[])[],
    options?: InsertOptions,
  ): Promise<RawRow[]> {
    if (rows.length === 0) return [];
    return this.#sessions.use(true, (session, level) =>
      this.#statements.insert(session, level, { ...options, table, columns, rows }),
    );
  }

  transaction<T>(work: () => Promise<T> | T): Promise<T> {
    return this.#transactions.run(work);
  }

  afterCommit(fn: () => unknown): void {
    this.#transactions.afterCommit(fn);
  }

  afterRollback(fn: () => void): void {
    this.#transactions.afterRollback(fn);
  }

  async lock(name: string): Promise<void> {
    if (typeof name !== 'string') throw new InvalidArgumentError(`A lock's name is text, got ${describeValue(name)}.`);
    if (!this.currentTransaction)
      throw new InvalidArgumentError('lock() lasts for a transaction: call it inside transaction().');
    await this.#sessions.use(true, (session) => session.lock(`user:${name}`));
  }

  on(event: 'query', listener: Listener): this {
    if (event !== 'query') throw new InvalidArgumentError(`The only event is 'query', got ${describeValue(event)}.`);
    expectFunction(listener, 'on');
    this.#listeners.add(listener);
    return this;
  }

  off(_event: 'query', listener: Listener): this {
    this.#listeners.delete(listener);
    return this;
  }

  async close(): Promise<void> {
    if (this.#sessions.level?.open)
      throw new InvalidArgumentError('close() would wait for ever inside a transaction. Call it afterwards.');
    unregister(this);
    return (this.#closing ??= this.#sessions.pool.close());
  }

  #compile(sql: string, params: Params | undefined): { sql: string; values: readonly unknown[] } {
    const bindings = new Bindings(this.dialect);
    const text = bindRaw(sql, params, { dialect: this.dialect, bindings });
    const start = opening(text);
    if (/^[\s;]*$/.test(start)) throw new InvalidArgumentError(`Expected a SQL statement, got ${describeValue(sql)}.`);
    if (TRANSACTION_CONTROL.test(start)) {
      throw new InvalidArgumentError(
        `${describeValue(sql)} would act on whichever connection is free. Use transaction() instead.`,
      );
    }
    return { sql: text, values: bindings.values };
  }

  #run({ sql, values }: { sql: string; values: readonly unknown[] }, named: boolean): Promise<Result> {
    const effect = effectOf(sql, this.dialect.name);
    return this.#sessions.use(effect !== 'read', async (session, level) => {
      if (effect !== 'read') await session.beforeWrite(sql, effect);
      const result = await session.run(sql, values, { named });
      if (effect === 'schema') this.#cache.forgetAll(level);
      return result;
    });
  }
}
