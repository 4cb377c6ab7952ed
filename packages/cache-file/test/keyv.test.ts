import { setTimeout as sleep } from 'node:timers/promises';
import Keyv from 'keyv';
import { FileCache } from '../src';
import { KeyvStore } from '../src/keyv';
import { useFolders } from './helpers';

const folder = useFolders();

test('Keyv stores, finds and deletes values, which outlive it', async () => {
  const root = folder();
  const first = new Keyv(new KeyvStore(root));
  expect(await first.set('../a', { bytes: Buffer.from('x'), n: 0 })).toBe(true);
  await first.setMany([{ key: 'b', value: false }]);
  await first.disconnect();
  const keyv = new Keyv({ store: new KeyvStore(root) });
  expect(await keyv.get(['../a', 'b', 'c'])).toEqual([{ bytes: Buffer.from('x'), n: 0 }, false, undefined]);
  expect([await keyv.has('b'), await keyv.delete('b'), await keyv.delete('b')]).toEqual([true, true, false]);
});

test('a TTL is in milliseconds', async () => {
  const cache = new FileCache(folder());
  const keyv = new Keyv(new KeyvStore(cache));
  await keyv.set('long', 1, 60_500);
  await keyv.set('brief', 1, 20);
  await keyv.set('past', 1, -5);
  await sleep(40);
  expect([await keyv.has('brief'), await keyv.get(['long', 'brief', 'past'])]).toEqual([
    false,
    [1, undefined, undefined],
  ]);
  expect((await cache.getMeta('keyv:keyv', 'keyv:long')).ttl).toBe(61);
});

test('clear empties one namespace, and disconnect leaves a lent cache open', async () => {
  const cache = new FileCache(folder());
  const [users, posts] = ['users', 'posts'].map((namespace) => new Keyv({ store: new KeyvStore(cache), namespace }));
  await Promise.all([users.set('a', 1), posts.set('a', 2), cache.put('users', 'a', '3')]);
  await users.clear();
  await users.disconnect();
  expect([await users.get('a'), await posts.get('a'), String(await cache.get('users', 'a'))]).toEqual([
    undefined,
    2,
    '3',
  ]);
});

test('the store iterates over its namespace', async () => {
  const store = new KeyvStore(folder());
  const keyv = new Keyv(store);
  await keyv.set('a', 1);
  await store.cache.put('pages', 'b', 'x');
  const entries = [];
  for await (const [key, text] of store.iterator()) entries.push([key, JSON.parse(text).value]);
  expect(entries).toEqual([['keyv:a', 1]]);
});
