import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { describeWithServer, SERVERS } from '@medusa/testing';
import { Redis } from 'ioredis';
import { openCache } from '../src';
import { RedisCache } from '../src/redis';
import { cacheContract } from './conformance';
import stored from './fixtures/format-1.json';
import { hasCode } from './helpers';

describeWithServer('redis', 'the Redis cache', () => {
  const run = `medusa-test-${randomUUID()}`;
  const newPrefix = () => `${run}:${randomUUID()}`;
  let redis;
  beforeAll(() => (redis = new Redis(SERVERS.redis)));
  afterAll(async () => {
    for (const key of await redis.keys(`${run}*`)) await redis.del(key);
    await redis.quit();
  });

  describe('the contract', () => cacheContract(() => openCache(`${SERVERS.redis}?prefix=${newPrefix()}`)));

  test('keys in format 1 open, and a damaged one is not served', async () => {
    const prefix = newPrefix();
    const { key, fields } = stored.redis;
    await redis.hset(prefix + key, { ...fields, md5: Buffer.from(fields.md5, 'hex') });
    const cache = new RedisCache(redis, { prefix }).setVersionID('1.2.3');
    expect(String(await cache.get('pages', '/About'))).toBe('hello');
    await redis.hset(prefix + key, 'data', 'hellO');
    expect(await cache.get('pages', '/About')).toBeUndefined();
    await expect(buffer(await cache.getStream('pages', '/About'))).rejects.toEqual(hasCode('CACHE_ENTRY_DAMAGED'));
    await cache.close();
    expect(await redis.ping()).toBe('PONG');
  });

  test('Redis is told the TTL, and a later put without one lifts it', async () => {
    const prefix = newPrefix();
    const cache = new RedisCache(redis, { prefix });
    await cache.put('pages', 'a', 'x', 600);
    expect(await redis.ttl(`${prefix}:v0.0.0:pages:a`)).toBeGreaterThan(500);
    await cache.put('pages', 'a', 'x');
    expect(await redis.ttl(`${prefix}:v0.0.0:pages:a`)).toBe(-1);
  });

  test("clear leaves other programs' keys, and other prefixes", async () => {
    const prefix = newPrefix();
    const others = [`${prefix}b`, `${prefix}*:shared`].map((other) => new RedisCache(redis, { prefix: other }));
    const cache = new RedisCache(redis, { prefix: `${prefix}*` });
    for (const each of [cache, ...others]) await each.put('pages', 'a', 'x');
    const foreign = [`${prefix}*:v0.0.0:pages:text`, `${prefix}*:v0.0.0:pages:hash`];
    await redis.set(foreign[0], 'mine');
    await redis.hset(foreign[1], 'size', 5);
    expect((await cache.clear()).entries).toBe(1);
    expect(await redis.exists(foreign)).toBe(2);
    for (const other of others) expect(await other.exists('pages', 'a')).toBe(true);
  });

  test('a newer format is refused and left untouched', async () => {
    const prefix = newPrefix();
    await new RedisCache(redis, { prefix }).put('pages', 'a', 'x');
    await redis.set(`${prefix}:format`, '2');
    const cache = new RedisCache(redis, { prefix });
    for (const method of ['get', 'putVar', 'remove', 'clear']) {
      await expect(cache[method]('pages', 'a')).rejects.toEqual(hasCode('CACHE_FORMAT'));
    }
    await expect(openCache(`${SERVERS.redis}?prefix=${prefix}`)).rejects.toEqual(hasCode('CACHE_FORMAT'));
    expect(await redis.hget(`${prefix}:v0.0.0:pages:a`, 'data')).toBe('x');
  });

  test('an entry past the limit is refused', async () => {
    const cache = new RedisCache(redis, { prefix: newPrefix() });
    await expect(cache.put('a', 'b', Buffer.alloc(2 ** 26 + 1))).rejects.toEqual(hasCode('CACHE_ENTRY_TOO_LARGE'));
  });

  test('a lost server is an error, not a miss, and its return needs no new cache', async () => {
    const { hostname, port } = new URL(SERVERS.redis);
    const sockets = [];
    const relay = createServer((near) => {
      const far = connect(Number(port || 6379), hostname);
      for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
      near.pipe(far).pipe(near);
    });
    const stop = () => {
      sockets.splice(0).forEach((socket) => socket.destroy());
      return once(relay.close(), 'close');
    };
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    const url = new URL(`${SERVERS.redis}?prefix=${newPrefix()}`);
    const relayPort = relay.address().port;
    url.host = `127.0.0.1:${relayPort}`;
    const cache = await openCache(url);
    await cache.put('pages', 'a', 'x');
    await stop();
    await expect(cache.get('pages', 'a')).rejects.toEqual(hasCode('CACHE_FAILED'));
    await expect(openCache(url)).rejects.toThrow(/ECONNREFUSED.*running/);
    await once(relay.listen(relayPort, '127.0.0.1'), 'listening');
    expect(String(await cache.get('pages', 'a'))).toBe('x');
    await cache.close();
    await stop();
  });

  test('a refused login or database is reported, without the password', async () => {
    const url = Object.assign(new URL(SERVERS.redis), { username: run, password: 'open-sesame' });
    for (const given of [url.href, 'redis://user:open-sesame/x@host']) {
      const error = await openCache(given).catch((thrown) => thrown);
      expect(error.message).toMatch(/WRONGPASS|malformed/);
      expect(inspect(error, { depth: 9 })).not.toContain('open-sesame');
    }
    await expect(openCache(new URL('/99999', SERVERS.redis))).rejects.toThrow(/DB index/);
  });

  test('a client that would hide keys is refused', () => {
    expect(() => new RedisCache(new Redis({ lazyConnect: true, keyPrefix: 'app:' }))).toThrow(/keyPrefix/);
    expect(() => new RedisCache({})).toThrow(hasCode('INVALID_ARGUMENT'));
  });
});
