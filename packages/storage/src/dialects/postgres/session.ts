import { createHash, randomBytes } from 'node:crypto';
import type { MedusaError } from '@medusa/core-object';
import type { Table } from '../../api/schema';
import { BATCH_ROWS, Session, type Cursor, type Field, type Mode, type Result } from '../../connection/session';
import { QueryError } from '../../errors';
import { BoundedCache } from '../../support/bounded-cache';
import { translatePostgresError, type ServerError } from './errors';
import { RowTap } from './row-tap';
import { Exchange, type Client, type Prepared, type Reply } from './wire';

const KEPT_STATEMENTS = 200;
const MAX_VALUES = 65_535;

export class PostgresSession extends Session<Client> {
  readonly #prefix = `medusa_${randomBytes(6).toString('hex')}_`;
  #count = 0;
  #tap: RowTap | undefined;
  #closing: string[] = [];
  readonly #prepared = new BoundedCache<string, Prepared & { tables: readonly Table[] }>(KEPT_STATEMENTS, ({ name }) =>
    this.#closing.push(name),
  );

  override async setUp(): Promise<void> {
    // An application's connection may be in the middle of a notification.
    if (this.settings.owned) this.#tap = RowTap.install(this.connection.connection?.stream);
    if (this.settings.readOnly) await this.run('set session characteristics as transaction read only');
  }

  async begin(): Promise<void> {
    await this.run('begin isolation level read committed');
  }

  override async commit(): Promise<void> {
    if (((await this.run('commit')) as Reply).command === 'COMMIT') return;
    throw new QueryError(
      'PostgreSQL rolled the transaction back, because a statement in it failed. To go on after a failure, run that statement in a nested transaction().',
    );
  }

  /** A failed transaction refuses every statement until it is rolled back. */
  async transactionSurvived(): Promise<boolean> {
    return true;
  }

  async lock(name: string): Promise<void> {
    await this.run('select pg_advisory_xact_lock($1)', [createHash('sha256').update(name).digest().readBigInt64BE()]);
  }

  override async probe(quotedTable: string): Promise<readonly Field[] | undefined> {
    const select = `select * from ${quotedTable} limit 0`;
    const script = (sql: string): Promise<Reply> =>
      new Exchange(this.connection, { sql, values: [], prepared: { name: '' }, script: true }).next();
    try {
      return (await script(this.inTransaction ? `savepoint medusa_probe; ${select}; release medusa_probe` : select))
        .fields;
    } catch (error) {
      // The table is gone, or not all of it may be read.
      if (!/^(?:42P01|42501)$/.test((error as ServerError).code ?? '')) return this.fail(error, select);
      const undo = 'rollback to medusa_probe; release medusa_probe';
      if (this.inTransaction) await script(undo).catch((next) => this.fail(next, undo));
      return undefined;
    }
  }

  async openCursor(sql: string, values: readonly unknown[]): Promise<Cursor> {
    checkCount(values);
    const request = { sql, values, prepared: { name: '' }, batch: BATCH_ROWS };
    const exchange = new Exchange(this.connection, request, this.#tap);
    let first = true;
    const next = async (): Promise<Result | undefined> => {
      if (exchange.finished && !first && !this.broken) return undefined;
      const batch = await exchange.next();
      if (batch.rows.length === 0 && !first) return undefined;
      first = false;
      return batch;
    };
    return { next, close: () => exchange.stop() };
  }

  protected perform(sql: string, values: readonly unknown[], { tables }: Mode): Promise<Result> {
    checkCount(values);
    if (!tables || !this.settings.prepare) return this.#send(sql, values, { name: '' });
    let kept = this.#prepared.get(sql);
    // The server fixes the types of a statement's values when it is first parsed.
    if (!kept || kept.tables.length !== tables.length || kept.tables.some((table, index) => table !== tables[index])) {
      this.#prepared.set(sql, (kept = { name: this.#prefix + this.#count++, tables }));
    }
    const known = kept.fields !== undefined;
    return this.#send(sql, values, kept).catch((error: ServerError & Error) => {
      this.#prepared.delete(sql);
      const outdated = error.code === '26000' || error.routine === 'RevalidateCachedQuery';
      if (known && outdated && !this.inTransaction) return this.#send(sql, values, { name: '' });
      throw error;
    });
  }

  protected translate(error: unknown, sql: string): MedusaError {
    return translatePostgresError(error, sql);
  }

  #send(sql: string, values: readonly unknown[], prepared: Prepared): Promise<Reply> {
    const closing = this.#closing.length > 0 ? this.#closing.splice(0) : undefined;
    return new Exchange(this.connection, { sql, values, prepared, closing }, this.#tap).next();
  }
}

function checkCount(values: readonly unknown[]): void {
  if (values.length > MAX_VALUES) {
    throw new QueryError(
      `A statement may bind ${MAX_VALUES} values, and this one has ${values.length}. An "in" list counts as one.`,
    );
  }
}
