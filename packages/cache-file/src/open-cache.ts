import { Cache, MemoryCache } from './cache';
import { FileCache } from './drivers/file/file-cache';
import { NullCache } from './drivers/null-cache';
import { RedisCache } from './drivers/redis/redis-cache';
import { SqlCache } from './drivers/sql/sql-cache';
import { schemeOf } from './drivers/uri';

// The Redis and SQL drivers load their peers when an instance is made, not before.
Cache.registerClass('file', FileCache);
Cache.registerClass('memory', MemoryCache);
Cache.registerClass('null', NullCache);
Cache.registerClass('redis', RedisCache);
Cache.registerClass('rediss', RedisCache);
Cache.registerClass('storage', SqlCache);

/**
 * The cache that a path or URI names: `file:`, `memory:`, `null:`, `redis://`, `rediss://` or `storage:<name>`.
 * A Redis server that cannot be reached is reported here.
 */
export async function openCache(uri: string | URL): Promise<Cache> {
  const isPath = typeof uri === 'string' && schemeOf(uri) === undefined;
  const cache = isPath ? new FileCache(uri) : Cache.autocreate<Cache>(uri);
  try {
    if (cache instanceof RedisCache) await cache.connect();
  } catch (error) {
    await cache.close();
    throw error;
  }
  return cache;
}
