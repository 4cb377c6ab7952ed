export { SqlCache, type SqlCacheOptions } from './drivers/sql/sql-cache';
