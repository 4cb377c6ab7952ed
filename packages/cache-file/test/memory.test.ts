import { pipeline } from 'node:stream/promises';
import { Cache, MemoryCache, openCache } from '../src';
import { cacheContract } from './conformance';
import { hasCode } from './helpers';

describe('the memory cache', () => cacheContract(() => openCache('memory:')));
describe('the null cache', () => cacheContract(() => openCache('null:'), { keeps: false }));

test('the entries that were used longest ago make room', async () => {
  const cache = await openCache('memory:?max-bytes=35000');
  for (const key of ['a', 'b', 'c']) await cache.put('pages', key, Buffer.alloc(10_000));
  await cache.get('pages', 'a');
  for (let round = 0; round < 5; round++) await cache.put('pages', 'd', Buffer.alloc(10_000));
  expect(await cache.keys('pages')).toEqual(['a', 'c', 'd']);
});

test('empty entries and long keys count against the bound', async () => {
  const cache = new MemoryCache({ maxBytes: 10_000 });
  for (let index = 0; index < 1000; index++) await cache.put('pages', `${'k'.repeat(1000)}${index}`, '');
  expect((await cache.stats()).entries).toBe(4);
});

test('an entry past the bound is refused, and pushes nothing out', async () => {
  const cache = new MemoryCache({ maxBytes: 1000 });
  await cache.put('pages', 'a', 'old');
  function* endless() {
    for (;;) yield Buffer.alloc(100);
  }
  await expect(cache.put('pages', 'a', Buffer.alloc(999))).rejects.toEqual(hasCode('CACHE_ENTRY_TOO_LARGE'));
  await expect(pipeline(endless, await cache.putStream('pages', 'a'))).rejects.toThrow(/Raise maxBytes/);
  expect(String(await cache.get('pages', 'a'))).toBe('old');
});

test('the default instance is a memory cache, and is made anew once closed', async () => {
  const first = Cache.active();
  expect(first).toBeInstanceOf(MemoryCache);
  expect(Cache.defaultInstance()).toBe(first);
  await first.close();
  expect(await Cache.active().get('pages', 'a')).toBeUndefined();
});
