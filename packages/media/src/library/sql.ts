import type { Storage } from '@medusa/storage';

const LOCK = 'medusa:media';
const IDS_AT_ONCE = 500;

const quoteNames = ({ dialect }: Storage, sql: string): string =>
  sql.replace(/"(\w+)"/g, (_match, name: string) => dialect.quote(name));

/** Names in double quotes are quoted as the database wants. */
export function select<T>(storage: Storage, sql: string, params?: readonly unknown[]): Promise<T[]> {
  return storage.query<T>(quoteNames(storage, sql), params);
}

/** Sees what others have committed, even in a transaction that began before they did. */
export function selectLatest<T>(storage: Storage, sql: string, params?: readonly unknown[]): Promise<T[]> {
  return select<T>(storage, sql + (storage.currentTransaction ? storage.dialect.forUpdate : ''), params);
}

export async function execute(storage: Storage, sql: string, params?: readonly unknown[]): Promise<number> {
  return (await storage.execute(quoteNames(storage, sql), params)).changes;
}

/** A transaction that no other change to the library runs beside. With one lock, two changes cannot deadlock. */
export function exclusively<T>(storage: Storage, work: () => Promise<T>): Promise<T> {
  return storage.transaction(async () => {
    await storage.lock(LOCK);
    return work();
  });
}

export function* inBatches<T>(values: readonly T[]): Iterable<T[]> {
  for (let start = 0; start < values.length; start += IDS_AT_ONCE) yield values.slice(start, start + IDS_AT_ONCE);
}
