import { describeValue, InvalidArgumentError, MissingPeerError } from '@medusa/core-object';

/** What a query cache needs of a driver from `@medusa/cache-file`. */
export interface QueryCache {
  getVar<T>(cls: string, key: string): Promise<T | undefined>;
  putVar(cls: string, key: string, value: unknown, ttl?: number | null): Promise<void>;
  remove(cls: string, key: string): Promise<unknown>;
}

/** The caches that this process's writes invalidate. */
export const watchedCaches = new Set<QueryCache>();

let chosen: QueryCache | undefined;

export function checkCache(cache: QueryCache): QueryCache {
  if (typeof cache?.getVar === 'function' && typeof cache.putVar === 'function') return cache;
  throw new InvalidArgumentError(`Expected a cache from @medusa/cache-file, got ${describeValue(cache)}.`);
}

/**
 * Sets the cache for `cache(seconds)`, in place of `Cache.active()`. When processes share a cache, call it in each one
 * that writes, so that its writes invalidate what the others have kept.
 */
export function useQueryCache(cache: QueryCache | undefined): void {
  if (cache !== undefined) watchedCaches.add(checkCache(cache));
  chosen = cache;
}

export function defaultCache(): QueryCache {
  if (chosen) return chosen;
  try {
    require.resolve('@medusa/cache-file');
  } catch (cause) {
    throw new MissingPeerError('@medusa/cache-file', 'The query cache', { cause });
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { Cache } = require('@medusa/cache-file') as { Cache: { active(): QueryCache } };
  return Cache.active();
}
