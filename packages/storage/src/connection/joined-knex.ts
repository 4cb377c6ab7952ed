import type { Knex } from 'knex';
import type { Schema } from '../api/schema';
import { TransactionClosedError } from '../errors';
import { effectOf } from '../sql/classify';
import { loadKnex } from '../support/load';
import type { Level } from '../transactions/level';
import type { Sessions } from '../transactions/sessions';
import type { Session, SessionSettings } from './session';

/** What a joined knex needs of its storage. */
export interface KnexHost {
  schema: Schema;
  listeners: SessionSettings['listeners'];
  forgetSchema(): void;
  close(): Promise<void>;
}

interface KnexQuery {
  sql: string;
  bindings?: unknown[];
}

/** The members of knex's client class that are replaced here. */
interface Client {
  config: Knex.Config;
  transacting?: boolean;
  transaction(container: unknown, config: unknown, outer: unknown): unknown;
  _query(connection: object, query: KnexQuery): Promise<unknown>;
  _stream(connection: object, query: KnexQuery, ...rest: unknown[]): Promise<unknown>;
}

const HOST = Symbol('host');

export function storageOfKnex(knex: Knex): KnexHost | undefined {
  return (knex.client as { [HOST]?: KnexHost })[HOST];
}

/** A second knex on the same pool. The first, which may be the application's, is not changed. */
export function joinKnex(sessions: Sessions, host: KnexHost): Knex {
  const base = sessions.pool.knex.client as Client & Record<string, unknown>;
  const client = joinedClient(base.constructor as new () => Client, sessions, host);
  const knex = loadKnex()({
    ...base.config,
    client,
    connection: undefined,
    connectionPool: undefined,
  } as unknown as Knex.Config);
  const { driver, version, connectionSettings, pool, config } = base;
  Object.assign(knex.client as object, { driver, version, connectionSettings, pool, config: { ...config } });
  return knex;
}

function joinedClient(Base: new () => Client, sessions: Sessions, host: KnexHost): new () => Client {
  const { pool } = sessions;
  const borrowed = new WeakSet<object>();
  const outerTransactions = new WeakMap<Level, object>();

  async function perform(session: Session, query: KnexQuery, work: () => Promise<unknown>): Promise<unknown> {
    const effect = effectOf(query.sql, pool.backend.name);
    if (effect !== 'read') await session.beforeWrite(query.sql, effect);
    try {
      return await session.observe(query.sql, query.bindings ?? [], work);
    } finally {
      if (effect === 'schema') host.forgetSchema();
    }
  }

  // knex copies clients by their prototype, so everything is a method and all state is in this closure.
  return class extends Base {
    get [HOST](): KnexHost {
      return host;
    }

    async acquireConnection(): Promise<object> {
      const { level } = sessions;
      if (level && !level.open) throw new TransactionClosedError();
      if (level) return level.hold.session.connection;
      const { connection } = await pool.acquire();
      borrowed.add(connection);
      return connection;
    }

    async releaseConnection(connection: object): Promise<void> {
      const session = pool.sessionOf(connection);
      // A query of a transaction that has ended may get here after its connection was lent again.
      if (!session || sessions.level?.hold.session === session || !borrowed.delete(connection)) return;
      await session.finish(true);
      pool.release(session);
    }

    async destroy(): Promise<void> {
      await host.close();
    }

    override transaction(container: unknown, config: unknown, outer: unknown): unknown {
      const level = sessions.transaction;
      if (!level || this.transacting) return super.transaction(container, config, outer);
      // Told that it is nested, knex makes savepoints, one at a time.
      const parent = outerTransactions.get(level) ?? { _lastChild: Promise.resolve(), isCompleted: () => !level.open };
      outerTransactions.set(level, parent);
      return super.transaction.call(
        Object.assign(Object.create(this) as Client, { transacting: true }),
        container,
        config,
        parent,
      );
    }

    override async _query(connection: object, query: KnexQuery): Promise<unknown> {
      const session = pool.sessionOf(connection);
      if (!session) return super._query(connection, query);
      if (query.sql === 'BEGIN;' && pool.backend.name === 'sqlite') return session.begin().then(() => query);
      const work = (): Promise<unknown> =>
        perform(session, query, () => session.patiently(() => super._query(connection, query)));
      const { level } = sessions;
      if (level?.hold.session !== session) return work();
      if (/^rollback to/i.test(query.sql)) host.forgetSchema();
      return sessions.useAt(level, effectOf(query.sql, pool.backend.name) !== 'read', work);
    }

    override _stream(connection: object, query: KnexQuery, ...rest: unknown[]): Promise<unknown> {
      const session = pool.sessionOf(connection);
      const work = (): Promise<unknown> => super._stream(connection, query, ...rest);
      // On SQLite, knex streams through `_query`.
      return session && pool.backend.name !== 'sqlite' ? perform(session, query, work) : work();
    }
  };
}
