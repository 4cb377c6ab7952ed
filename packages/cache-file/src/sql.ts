export { SqlCache, type SqlCacheOptions, type SqlStorage } from './drivers/sql/sql-cache';
