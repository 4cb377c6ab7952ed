import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Knex } from 'knex';
import type { ConnectOptions, QueryEvent, Storage } from './api/storage';
import { openPool } from './connection/open-pool';
import { DEFAULT_NAME, register } from './registry';
import { ConnectedStorage } from './storage';

/** Opens a database from a URL, a path, a knex config or the application's own knex, and registers it by name. */
export async function connect(target: string | Knex.Config | Knex, options: ConnectOptions = {}): Promise<Storage> {
  const owned = typeof target !== 'function';
  checkOptions(options);
  if (!owned) checkKnex(target, options);
  const { name = DEFAULT_NAME, prepare = true, readOnly = false } = options;
  const listeners = new Set<(event: QueryEvent) => void>();
  const pool = openPool(target, options, { owned, prepare, readOnly, listeners });
  try {
    pool.release(await pool.acquire());
  } catch (error) {
    await pool.close();
    throw error;
  }
  const storage = new ConnectedStorage(name, pool, listeners);
  register(storage);
  return storage;
}

function checkOptions({ name, driver, pool }: ConnectOptions): void {
  const refuse = (expectation: string, value: unknown): never => {
    throw new InvalidArgumentError(`${expectation}, got ${describeValue(value)}.`);
  };
  if (name !== undefined && (typeof name !== 'string' || name === '')) refuse('name must be text', name);
  if (![undefined, 'sqlite3', 'better-sqlite3'].includes(driver))
    refuse("driver must be 'sqlite3' or 'better-sqlite3'", driver);
  const { min = 0, max = 1 } = pool ?? {};
  if (!Number.isInteger(min) || min < 0) refuse('pool.min must be a whole number, 0 or more', min);
  if (!Number.isInteger(max) || max < 1) refuse('pool.max must be a whole number, 1 or more', max);
}

function checkKnex(knex: Knex, { readOnly }: ConnectOptions): void {
  if (!knex.client || knex.isTransaction) {
    throw new InvalidArgumentError('connect() takes a knex instance, not another function or a knex transaction.');
  }
  if (readOnly)
    throw new InvalidArgumentError("readOnly would change the application's own connections. Pass a URL or a config.");
}
