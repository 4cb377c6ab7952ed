export type { RedisClient } from './drivers/redis/connection';
export { RedisCache, type RedisCacheOptions } from './drivers/redis/redis-cache';
