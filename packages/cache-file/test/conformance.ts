import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Version } from '@medusa/version';
import fc from 'fast-check';
import { Cache } from '../src';
import { hasCode, md5, useClock } from './helpers';

const AWKWARD = [
  ...['', '.', '..', '../x', '/etc/x', 'a/b', 'a\\b', 'CON', 'con', 'nul.txt', 'A', 'a', 'a ', 'a.', '%61', '%u0061'],
  ...['😀', '\ud800', '\ud801', '\ufffd', 'é', 'e\u0301', '\0', '*', 'a:b', '?', "'; drop table x; --", '__proto__'],
  ...['format', '0123456789abcdef', '0123456789ABCDEF', 'f'.repeat(128), 'f'.repeat(129)],
  ...['x'.repeat(5000), `${'x'.repeat(4999)}y`, '猫'.repeat(5000)],
];

const anyText = fc.string({ unit: fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)) });

/** What every driver promises. `open` gives an empty cache. One that `keeps` nothing must miss wherever others hit. */
export function cacheContract(open, { keeps = true } = {}) {
  const kept = (value, otherwise = undefined) => (keeps ? value : otherwise);
  const text = async (...address) => (await cache.get(...address))?.toString();
  const passTime = useClock();
  let cache;
  beforeEach(async () => (cache = await open()));
  afterEach(() => cache.close());

  test('a miss is undefined, and upkeep of an empty cache finds nothing', async () => {
    for (const read of ['get', 'getVar', 'getStream', 'getMeta', 'getHash', 'getTimestamp', 'getAge']) {
      expect(await cache[read]('pages', 'none')).toBeUndefined();
    }
    expect([await cache.exists('pages', 'none'), await cache.remove('pages', 'none')]).toEqual([false, false]);
    expect(await cache.keys('pages')).toEqual([]);
    expect(await cache.stats()).toEqual({ entries: 0, bytes: 0, expired: 0 });
    expect([await cache.prune(), await cache.clear()]).toEqual(Array(2).fill({ entries: 0, bytes: 0 }));
  });

  test.each([0, 1, 65_536, 65_537, 1_200_000])('%i bytes come back, by buffer and by stream', async (size) => {
    const data = randomBytes(size);
    await cache.put('pages', 'whole', data);
    await pipeline(
      Readable.from([data.subarray(0, 7), data.subarray(7, 9), data.subarray(9)]),
      await cache.putStream('pages', 'streamed'),
    );
    for (const key of ['whole', 'streamed']) {
      const stream = await cache.getStream('pages', key);
      expect((await cache.get('pages', key))?.equals(data)).toBe(kept(true));
      expect(stream && (await buffer(stream)).equals(data)).toBe(kept(true));
      expect(await cache.getMeta('pages', key)).toEqual(
        kept({ size, hash: md5(data), ttl: 0, timestamp: expect.any(Number) }),
      );
    }
  });

  test('put replaces, and remove removes one entry alone', async () => {
    await cache.put('pages', 'a', 'a long first text');
    await cache.put('pages', 'a', 'süß');
    await cache.put('pages', 'b', new Uint8Array([1, 98, 3]).subarray(1, 2));
    expect(await text('pages', 'a')).toBe(kept('süß'));
    expect(await cache.remove('pages', 'a')).toBe(keeps);
    expect([await cache.exists('pages', 'a'), await text('pages', 'b')]).toEqual([false, kept('b')]);
  });

  test('a caller cannot change an entry through its buffers', async () => {
    const data = Buffer.from('abc');
    await cache.put('pages', 'a', data);
    data.fill(0);
    (await cache.get('pages', 'a'))?.fill(0);
    (await cache.getHash('pages', 'a'))?.fill(0);
    expect([await text('pages', 'a'), await cache.getHash('pages', 'a')]).toEqual([kept('abc'), kept(md5('abc'))]);
  });

  test('time, age and TTL are reported', async () => {
    const before = Math.floor(Date.now() / 1000);
    await cache.put('pages', 'a', 'x', 999.01);
    const after = Date.now() / 1000;
    const timestamp = await cache.getTimestamp('pages', 'a');
    expect(timestamp >= before && timestamp <= after).toBe(keeps);
    expect((await cache.getMeta('pages', 'a'))?.ttl).toBe(kept(1000));
    passTime(100.1);
    expect((await cache.getAge('pages', 'a')) >= 100).toBe(keeps);
  });

  test('an entry expires, unless its TTL is 0, null or left out', async () => {
    const ttls = { zero: 0, null: null, omitted: undefined, longest: 2 ** 32 - 1 };
    for (const [key, ttl] of Object.entries({ ...ttls, brief: 0.2 })) await cache.put('pages', key, 'x', ttl);
    await pipeline(Readable.from(['x']), await cache.putStream('pages', 'streamed', 1));
    await cache.putVar('pages', 'value', 1, 1);
    await sleep(1050);
    for (const key of ['brief', 'streamed', 'value']) {
      for (const read of ['get', 'getStream', 'getMeta']) expect(await cache[read]('pages', key)).toBeUndefined();
    }
    expect(await cache.remove('pages', 'brief')).toBe(false);
    passTime(1e8);
    expect(await cache.keys('pages')).toEqual(kept(Object.keys(ttls).sort(), []));
  });

  test('bad arguments are refused, and the old entry stays', async () => {
    await cache.put('pages', 'a', 'old');
    const calls = [
      ...[-1, -0.5, NaN, Infinity, 2 ** 32, '60'].flatMap((ttl) => [
        () => cache.put('pages', 'a', 'new', ttl),
        () => cache.putStream('pages', 'a', ttl),
        () => cache.putVar('pages', 'a', 1, ttl),
        () => cache.remember('pages', 'a', ttl, () => 1),
      ]),
      ...[undefined, null, 7, {}].map((data) => () => cache.put('pages', 'a', data)),
      ...[undefined, 7, 'k'.repeat(65_537)].flatMap((bad) => [() => cache.get('pages', bad), () => cache.keys(bad)]),
      ...[{ maxBytes: -1 }, { maxBytes: NaN }, { maxbytes: 0 }, 0].map((options) => () => cache.prune(options)),
      () => cache.clear(null),
      () => cache.putVar('pages', 'a', { run() {} }),
      () => cache.remember('pages', 'a', 60, 'value'),
    ];
    for (const call of calls) await expect(call()).rejects.toEqual(hasCode('INVALID_ARGUMENT'));
    expect(await text('pages', 'a')).toBe(kept('old'));
  });

  test('awkward keys and classes work and stay apart', async () => {
    const names = [...AWKWARD, '猫'.repeat(65_536)];
    for (const [index, name] of names.entries()) {
      await cache.put('keys', name, `key ${index}`);
      await cache.put(name, 'k', `class ${index}`);
    }
    for (const [index, name] of names.entries()) {
      expect([await text('keys', name), await text(name, 'k')]).toEqual([kept(`key ${index}`), kept(`class ${index}`)]);
    }
    expect(await cache.keys('keys')).toEqual(kept(names.toSorted(), []));
    for (const name of ['', '*', 'a', 'x'.repeat(5000)]) expect((await cache.clear(name)).entries).toBe(kept(1, 0));
    expect((await cache.clear()).entries).toBe(kept(names.length * 2 - 4, 0));
  });

  test('any class and key come back as they were given', async () => {
    const property = fc.asyncProperty(anyText, anyText, async (cacheClass, key) => {
      await cache.put(cacheClass, key, 'x');
      expect(await cache.keys(cacheClass)).toEqual(kept([key], []));
      expect(await cache.remove(cacheClass, key)).toBe(keeps);
    });
    await fc.assert(property, { numRuns: 20 });
  });

  test('a streamed entry appears when it has finished, and never when its source fails', async () => {
    await cache.put('pages', 'a', 'old');
    async function* source(fails) {
      yield 'new ';
      expect(await text('pages', 'a')).toBe(kept('old'));
      if (fails) throw new Error('The source broke');
      yield 'text';
    }
    await expect(pipeline(source(true), await cache.putStream('pages', 'a'))).rejects.toThrow('The source broke');
    await pipeline(source(false), await cache.putStream('pages', 'a'));
    expect(await text('pages', 'a')).toBe(kept('new text'));
  });

  test('structured values come back as they went in', async () => {
    const rich = { at: new Date(5), map: new Map([[1n, new Set([-0])]]), bytes: Buffer.from('x'), gap: undefined };
    for (const value of [rich, null, false, 0, '', NaN, 2n ** 80n, '\ud800']) {
      await cache.putVar('values', 'a', value);
      expect(inspect(await cache.getVar('values', 'a'), { depth: 9 })).toBe(inspect(kept(value), { depth: 9 }));
    }
  });

  test('remember computes once however many wait, and gives each its own copy', async () => {
    const compute = jest.fn(() => sleep(20, { bytes: Buffer.from('x') }));
    const results = await Promise.all(Array.from({ length: 20 }, () => cache.remember('values', 'a', 60, compute)));
    results.pop().bytes.fill(0);
    expect(results.map(({ bytes }) => String(bytes))).toEqual(Array(19).fill('x'));
    expect(compute).toHaveBeenCalledTimes(1);
    await cache.remember('values', 'a', 60, compute);
    expect(compute).toHaveBeenCalledTimes(kept(1, 2));
  });

  test('remember keeps undefined, and never an error', async () => {
    await expect(cache.remember('values', 'a', 0, () => Promise.reject(new RangeError('No')))).rejects.toThrow(
      RangeError,
    );
    await cache.remember('values', 'a', 0, () => undefined);
    expect(await cache.remember('values', 'a', 0, () => 'again')).toBe(kept(undefined, 'again'));
  });

  test.each(['remove', 'clear'])('a value computed before %s is not cached after it', async (invalidate) => {
    const result = await cache.remember('values', 'a', 0, async () => {
      await cache[invalidate]('values', 'a');
      return 'stale';
    });
    expect([result, await cache.exists('values', 'a')]).toEqual(['stale', false]);
  });

  test('versions share an entry only when they are equal, or through the shared class', async () => {
    const dated = (date) => Version.createWithComponents(1, 2, 0, undefined, undefined, date);
    const long = `1.2-${'a'.repeat(300)}`;
    const versions = ['1.2', '1.2-RC1', '1.2-rc1', '1.2 (9)', '1.0.100', '1.1', dated(5), dated(6), long, `${long}b`];
    await cache.put('pages', 'a', 'before versions');
    await cache.put(Cache.SharedClass, 'a', 'shared');
    for (const [index, version] of versions.entries()) {
      expect(await cache.setVersionID(version).exists('pages', 'a')).toBe(false);
      await cache.put('pages', 'a', String(index));
    }
    for (const same of ['1.2.0', 'v1.2+build.7', new Version('1.2'), 10_200]) {
      expect(await cache.setVersionID(same).get('pages', 'a')).toEqual(kept(Buffer.from('0')));
    }
    expect([cache.versionID, await text(Cache.SharedClass, 'a')]).toEqual([10_200, kept('shared')]);
    expect((await cache.clear('pages')).entries).toBe(kept(versions.length + 1, 0));
    expect(await text(Cache.SharedClass, 'a')).toBe(kept('shared'));
  });

  test('prune clears older versions, and spares newer ones and the shared class', async () => {
    const versions = ['1.9', '1.10-rc1', '1.10', '1.10 (4)', '2.0-dev'];
    await cache.put('pages', 'a', 'before versions');
    await cache.put(Cache.SharedClass, 'a', 'x');
    for (const version of versions) await cache.setVersionID(version).put('pages', 'a', 'x');
    expect((await cache.setVersionID('1.10').prune()).entries).toBe(kept(3, 0));
    const left = [];
    for (const version of versions) if (await cache.setVersionID(version).exists('pages', 'a')) left.push(version);
    expect([left, await cache.exists(Cache.SharedClass, 'a')]).toEqual([kept(versions.slice(2), []), keeps]);
  });

  test('prune removes expired entries, then the oldest down to maxBytes', async () => {
    for (const key of ['c', 'a', 'd', 'b']) {
      await cache.put('pages', key, Buffer.alloc(1000));
      await sleep(15);
    }
    await cache.put('pages', 'expiring', Buffer.alloc(500), 100);
    passTime(101);
    const none = { entries: 0, bytes: 0 };
    expect(await cache.stats()).toEqual(kept({ entries: 5, bytes: 4500, expired: 1 }, { ...none, expired: 0 }));
    expect(await cache.prune({ maxBytes: 2000 })).toEqual(kept({ entries: 3, bytes: 2500 }, none));
    expect(await cache.keys('pages')).toEqual(kept(['b', 'd'], []));
  });

  test('many writers at once lose nothing, and upkeep reaches past one batch', async () => {
    const keys = Array.from({ length: 520 }, (_, index) => `key ${index}`);
    await Promise.all(keys.map((key) => cache.put('pages', key, 'x')));
    expect(await cache.keys('pages')).toEqual(kept(keys.sort(), []));
    expect((await cache.prune({ maxBytes: 260 })).entries).toBe(kept(260, 0));
    expect((await cache.clear()).entries).toBe(kept(260, 0));
    expect((await cache.stats()).entries).toBe(0);
  });

  test('it is the active cache from activate to close, and then refuses work', async () => {
    expect(cache.activate()).toBe(Cache.active());
    await cache.close();
    expect(Cache.active()).toBe(Cache.defaultInstance());
    await expect(cache.get('pages', 'a')).rejects.toEqual(hasCode('CACHE_CLOSED'));
  });
}
