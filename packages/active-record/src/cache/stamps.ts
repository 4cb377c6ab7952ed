import { createHash, randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { ModelStore } from '@medusa/flex-model/engine';
import type { Storage } from '@medusa/storage';
import { catalogOf, fold } from './catalog';
import { watchedCaches, type QueryCache } from './registry';

// Each table has a random stamp in the cache, and a write removes it. A result is kept under the stamps that its tables
// had before it was read, so one that a write has overtaken is never found again.
const STAMPS = 'medusa.query.stamps.1';

/** Stands for every table, where a statement's real tables cannot be known. */
export const ANY_TABLE = '';

export const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

class Database {
  readonly written = new Set<string>();
  /** The caches that have heard of every write so far. */
  readonly informed = new WeakMap<QueryCache, Promise<unknown>>();
  #identity: string | undefined;

  constructor(readonly storage: Storage) {}

  get identity(): string {
    return (this.#identity ??= identify(this.storage));
  }
}

/** The same in every process for one database. A database that cannot be named shares nothing. */
function identify({ knex }: Storage): string {
  const { connection = {}, searchPath } = (knex.client as { config: { connection?: object; searchPath?: unknown } })
    .config;
  const { filename, connectionString, uri, host, port, socketPath, user, database } = connection as Record<
    string,
    string | undefined
  >;
  if (filename !== undefined)
    return filename === ':memory:' || filename === '' ? randomUUID() : digest(resolve(filename));
  const url = URL.parse(connectionString ?? uri ?? '');
  if (url) return digest(JSON.stringify([url.username, url.host, url.pathname, url.search, searchPath]));
  return database ? digest(JSON.stringify([user, host, port, socketPath, database, searchPath])) : randomUUID();
}

const databases = new WeakMap<Storage, Database>();

export function databaseOf(storage: Storage): Database {
  if (!databases.has(storage)) databases.set(storage, new Database(storage));
  return databases.get(storage)!;
}

async function removeStamps(cache: QueryCache, { identity, storage }: Database, written: readonly string[]) {
  if (written.length === 0) return;
  const catalog = await catalogOf(storage, written);
  // A write through a view may reach any table.
  const tables = written.some((name) => catalog.isView(name)) ? catalog.tables : written;
  await Promise.all([...tables, ANY_TABLE].map((table) => cache.remove(STAMPS, `${identity} ${fold(table)}`)));
}

/** The write is already committed, so a cache that fails here must not make it look failed. */
async function invalidate(database: Database, tables: readonly string[]): Promise<void> {
  for (const cache of watchedCaches) {
    await removeStamps(cache, database, tables).catch((error: Error & { code?: string }) => {
      database.informed.delete(cache);
      if (error.code === 'CACHE_CLOSED') watchedCaches.delete(cache);
      else process.emitWarning(`The query cache may be out of date: ${error.message}`, { code: 'QUERY_CACHE_STALE' });
    });
  }
}

ModelStore.observeWrites((storage, tables) => {
  const database = databaseOf(storage);
  for (const table of tables) database.written.add(table);
  if (storage.currentTransaction)
    storage.afterCommit(() => (watchedCaches.size > 0 ? invalidate(database, tables) : undefined));
  else if (watchedCaches.size > 0) return invalidate(database, tables);
  return undefined;
});

/** A cache may hold results from before this process wrote, and have missed those writes. */
async function catchUp(cache: QueryCache, database: Database): Promise<void> {
  watchedCaches.add(cache);
  if (!database.informed.has(cache)) database.informed.set(cache, removeStamps(cache, database, [...database.written]));
  try {
    await database.informed.get(cache);
  } catch (error) {
    database.informed.delete(cache);
    throw error;
  }
}

export async function stampsOf(cache: QueryCache, storage: Storage, tables: readonly string[]): Promise<string[]> {
  const database = databaseOf(storage);
  await catchUp(cache, database);
  const stampOf = async (table: string): Promise<string> => {
    const key = `${database.identity} ${table}`;
    const found = await cache.getVar<string>(STAMPS, key);
    if (found !== undefined) return found;
    const stamp = randomUUID();
    await cache.putVar(STAMPS, key, stamp);
    return stamp;
  };
  return Promise.all(tables.map(stampOf));
}
