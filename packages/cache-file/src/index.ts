export { Cache, MemoryCache, type CacheMeta } from './cache';
export { FileCache } from './drivers/file/file-cache';
export type { FileCacheLocation, FileCacheParameters } from './drivers/file/location';
export type { MemoryCacheOptions } from './drivers/memory-store';
export { NullCache } from './drivers/null-cache';
export type { CacheStats, CacheUsage } from './entries/upkeep';
export { CacheError, type CacheErrorCode } from './errors';
export { openCache } from './open-cache';
