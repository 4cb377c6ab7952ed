import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeValue, InvalidArgumentError, isPlainObject, MissingPeerError } from '@medusa/core-object';
import type { Knex } from 'knex';
import type { ConnectOptions } from '../api/storage';
import { PARSER_OPTIONS } from '../dialects/mariadb/parser-options';

export type Driver = 'sqlite3' | 'better-sqlite3' | 'pg' | 'mysql2';

const DRIVERS = new Map<unknown, Driver>([
  ['sqlite', 'sqlite3'],
  ['sqlite3', 'sqlite3'],
  ['better-sqlite3', 'better-sqlite3'],
  ['pg', 'pg'],
  ['postgres', 'pg'],
  ['postgresql', 'pg'],
  ['mysql', 'mysql2'],
  ['mysql2', 'mysql2'],
  ['mariadb', 'mysql2'],
]);

const FORMS = "'sqlite:app.db', 'postgres://user@host/name' or 'mariadb://user@host/name'";

/** Without TCP probes, a statement whose server has vanished without a word would wait for ever. */
const KEEP_ALIVE_MS = 10_000;

export function isSqlite(driver: Driver): boolean {
  return driver.endsWith('sqlite3');
}

export function driverOfKnex(knex: Knex): Driver {
  const { driverName } = knex.client as { driverName?: string };
  const driver = DRIVERS.get(driverName);
  if (driver !== undefined && driver === driverName) return driver;
  throw new InvalidArgumentError(
    `knex must use sqlite3, better-sqlite3, pg or mysql2, got ${describeValue(driverName)}.`,
  );
}

/** A knex config for a URL, a path or a config, with the driver that it needs. */
export function resolveTarget(
  target: string | Knex.Config,
  options: ConnectOptions,
): { driver: Driver; config: Knex.Config } {
  const config = typeof target === 'string' && target.trim() !== '' ? parseUrl(target) : target;
  if (typeof config === 'string' || !isPlainObject(config)) {
    throw new InvalidArgumentError(
      `Expected a URL such as ${FORMS}, a knex config or a knex, got ${describeValue(target)}.`,
    );
  }
  const { client, connection } = config as Knex.Config;
  const name = typeof client === 'function' ? (client.prototype as { driverName?: string }).driverName : client;
  const named = DRIVERS.get(name);
  if (!named) {
    throw new InvalidArgumentError(
      `The client must be sqlite3, better-sqlite3, pg or mysql2, got ${describeValue(name)}.`,
    );
  }
  const driver = isSqlite(named) ? (options.driver ?? (name === 'sqlite' ? defaultSqliteDriver() : named)) : named;
  if (!isInstalled(driver)) {
    throw new MissingPeerError(
      driver,
      `Connecting to ${isSqlite(driver) ? 'SQLite' : driver === 'pg' ? 'PostgreSQL' : 'MariaDB'}`,
    );
  }
  const settings = typeof connection === 'string' ? connectionOf(connection, driver) : connection;
  return {
    driver,
    config: { ...config, client: typeof client === 'function' ? client : driver, connection: settings },
  };
}

/** Names a database without its password. */
export function labelOf(connection: unknown): string {
  const { filename, connectionString, uri, host, port, database } = (connection ?? {}) as Record<
    string,
    string | undefined
  >;
  if (filename !== undefined) return `SQLite database "${filename}"`;
  const url = URL.parse(connectionString ?? uri ?? '');
  if (url) return `${url.protocol}//${url.host}${url.pathname}`;
  return host === undefined ? 'the database' : `${host}${port ? `:${port}` : ''}/${database ?? ''}`;
}

function parseUrl(text: string): Knex.Config {
  const scheme = /^([a-z][a-z\d+.-]+):/i.exec(text)?.[1]?.toLowerCase();
  const driver = DRIVERS.get(scheme);
  if (driver && !isSqlite(driver)) return { client: driver, connection: text };
  if (!driver && scheme !== 'file' && (text.includes('://') || /:.*@|password=/i.test(text))) {
    throw new InvalidArgumentError(`Unknown kind of database URL${scheme ? ` "${scheme}:"` : ''}. Use ${FORMS}.`);
  }
  return { client: scheme === 'better-sqlite3' ? scheme : 'sqlite', connection: text };
}

function connectionOf(text: string, driver: Driver): Knex.StaticConnectionConfig {
  if (isSqlite(driver)) {
    const path = text.startsWith('file://')
      ? fileURLToPath(text)
      : text.replace(/^(?:sqlite3?|better-sqlite3|file):(?:\/\/)?/i, '');
    if (path === '')
      throw new InvalidArgumentError("The SQLite URL has no path. Use 'sqlite:app.db' or 'sqlite::memory:'.");
    return { filename: path === ':memory:' ? path : resolve(path) };
  }
  // PostgreSQL's socket URLs may have a user and no host, which the URL standard does not allow.
  const url = URL.parse(text) ?? (driver === 'pg' ? URL.parse(text.replace('@/', '@localhost/')) : null);
  if (
    !url ||
    !/^\w+:\/\//.test(text) ||
    /@/.test(url.pathname + url.hash) ||
    (url.search.includes('@') && !url.pathname)
  ) {
    throw new InvalidArgumentError(
      `The database URL is malformed. Use ${FORMS}, and percent-encode / ? # @ in a password.`,
    );
  }
  const settings =
    driver === 'pg'
      ? { connectionString: text, keepAlive: true, keepAliveInitialDelayMillis: KEEP_ALIVE_MS }
      : { uri: text, keepAliveInitialDelay: KEEP_ALIVE_MS, ...PARSER_OPTIONS };
  return settings;
}

function defaultSqliteDriver(): Driver {
  return !isInstalled('sqlite3') && isInstalled('better-sqlite3') ? 'better-sqlite3' : 'sqlite3';
}

function isInstalled(driver: Driver): boolean {
  try {
    require.resolve(driver);
    return true;
  } catch {
    return false;
  }
}
