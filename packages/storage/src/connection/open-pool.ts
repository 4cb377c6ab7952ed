import type { Knex } from 'knex';
import type { ConnectOptions } from '../api/storage';
import type { Backend } from '../dialects/backend';
import { mariadb } from '../dialects/mariadb/backend';
import { refuseOldMysql2 } from '../dialects/mariadb/driver-version';
import { postgres } from '../dialects/postgres/backend';
import { sqlite } from '../dialects/sqlite/backend';
import { openSqlite } from '../dialects/sqlite/open';
import { ConnectionError, messageOf } from '../errors';
import { load, loadKnex } from '../support/load';
import { Pool, type Lender } from './pool';
import type { SessionSettings } from './session';
import { driverOfKnex, isSqlite, labelOf, resolveTarget, type Driver } from './target';

const BACKENDS: Record<Driver, Backend> = { sqlite3: sqlite, 'better-sqlite3': sqlite, pg: postgres, mysql2: mariadb };

// knex prints to standard output when it replaces a dead connection, or fails to make one. Both are handled here.
const LOG: Knex.Logger = {
  warn(message: unknown) {
    if (!/^(?:Connection Error|Acquire connection error)/.test(String(message))) process.emitWarning(String(message));
  },
};

export function backendOfKnex(knex: Knex): Backend {
  return BACKENDS[driverOfKnex(knex)];
}

export function openPool(
  target: string | Knex.Config | Knex,
  options: ConnectOptions,
  settings: SessionSettings,
): Pool {
  const knex = typeof target === 'function' ? target : openKnex(target, options);
  const backend = backendOfKnex(knex);
  if (backend === mariadb) refuseOldMysql2();
  return new Pool(knex, backend, settings, labelOf((knex.client as Lender).connectionSettings));
}

function openKnex(target: string | Knex.Config, options: ConnectOptions): Knex {
  const { driver, config } = resolveTarget(target, options);
  let module: unknown;
  try {
    module = load(driver);
  } catch (cause) {
    throw new ConnectionError(`The ${driver} package is installed but does not load: ${messageOf(cause)}`, { cause });
  }
  const pool = { ...(isSqlite(driver) ? { min: 1, max: 1 } : { min: 0, max: 10 }), ...config.pool, ...options.pool };
  pool.min = Math.min(pool.min ?? 0, pool.max ?? Infinity);
  // Each connection to :memory: would be a database of its own.
  if ((config.connection as Knex.Sqlite3ConnectionConfig | undefined)?.filename === ':memory:') pool.min = pool.max = 1;
  const knex = loadKnex()({ useNullAsDefault: isSqlite(driver), log: LOG, ...config, pool });
  const client = knex.client as Lender;
  if (isSqlite(driver)) {
    client.acquireRawConnection = () =>
      openSqlite(driver, module, client.connectionSettings, options.readOnly ?? false);
  }
  return knex;
}
