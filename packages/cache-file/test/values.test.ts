import { Version } from '@medusa/version';
import fc from 'fast-check';
import { Cache, MemoryCache } from '../src';
import { isOlderScope, isScope, scopeOf } from '../src/entries/scopes';
import { hasCode } from './helpers';

describe('unify', () => {
  test('gives the same key in every release', () => {
    expect(Cache.unify('user', 7, { b: [true, null], a: new Date(0) })).toBe(
      '16a4a2f601e3e3fed6db5f911e7c0d8ee3c5e19d04dcd0bee282399b357359f9',
    );
  });

  test('ignores the order of keys, at any depth, and of Maps and Sets', () => {
    fc.assert(
      fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (object) => {
        const [entries, reversed] = [Object.entries(object), Object.entries(object).reverse()];
        const shapes = (pairs) => [{ inner: Object.fromEntries(pairs) }, new Map(pairs), new Set(pairs)];
        expect(Cache.unify(shapes(reversed))).toBe(Cache.unify(shapes(entries)));
      }),
    );
    expect(Cache.unify(new Version('1.2'))).toBe(Cache.unify(new Version('1.2.0')));
  });

  test('keeps apart values that only look alike', () => {
    class Point {
      constructor(public a) {}
    }
    const values = [
      ...[1, '1', 1n, '1n', true, null, undefined, 'null', NaN, '', '\ud800', '\ud801', [], {}, [[]], [undefined]],
      ...[[1, 2], [2, 1], ['1,2'], { a: 1 }, { a: undefined }, new Point(1), new Point(2), new Map([['a', 1]])],
      ...[
        new Set([1]),
        new Date(1),
        Buffer.from('1'),
        new Int8Array([49]),
        /a/,
        /a/g,
        new Version('1'),
        new Version('2'),
      ],
      ...[new URL('file:///a'), new URL('file:///b'), new URLSearchParams('a=1'), new URLSearchParams('a=2')],
    ];
    const keys = [
      ...values.map((value) => Cache.unify(value)),
      Cache.unify(),
      Cache.unify('a', 'b'),
      Cache.unify('ab'),
    ];
    expect(new Set(keys).size).toBe(keys.length);
  });

  test('refuses what has no stable identity, and nesting past 100', () => {
    const nested = (depth) => (depth === 0 ? 1 : [nested(depth - 1)]);
    const cycle = [];
    cycle.push(cycle);
    for (const value of [() => {}, Symbol(), new WeakMap(), cycle, nested(101)]) {
      expect(() => Cache.unify(value)).toThrow(hasCode('INVALID_ARGUMENT'));
    }
    expect(Cache.unify(nested(100))).toMatch(/^[0-9a-f]{64}$/);
  });
});

test('getVar refuses plain bytes, and a value in a newer format', async () => {
  const cache = new MemoryCache();
  await cache.put('pages', 'plain', 'text');
  await cache.put('pages', 'newer', Buffer.from([0xff, 0x4d, 0x56, 2, 0]));
  await expect(cache.getVar('pages', 'plain')).rejects.toEqual(hasCode('CACHE_NOT_A_VALUE'));
  await expect(cache.remember('pages', 'newer', 0, () => 1)).rejects.toEqual(hasCode('CACHE_FORMAT'));
  expect(await cache.get('pages', 'newer')).toHaveLength(5);
});

test('stored version names agree with the equality and order of versions', () => {
  const part = fc.constantFrom(undefined, 0, 1, 10);
  const extra = fc.constantFrom(undefined, 'rc1', 'RC1', 'dev', 'pl2', '4', 'beta.7fa', 'con');
  const version = fc
    .tuple(fc.constantFrom(0, 1), fc.constantFrom(0, 2), part, extra, part, part)
    .map((parts) => Version.createWithComponents(...parts));
  fc.assert(
    fc.property(version, version, (a, b) => {
      expect([isScope(scopeOf(a)), scopeOf(a) === scopeOf(b)]).toEqual([true, a.isEqualTo(b)]);
      if (a.extra !== 'con' || isOlderScope(scopeOf(a), b))
        expect(isOlderScope(scopeOf(a), b)).toBe(a.compareTo(b) < 0);
    }),
    { numRuns: 2000 },
  );
});

test('setVersionID refuses what is no version', () => {
  const cache = new MemoryCache();
  for (const id of [-1, 1.2, NaN]) expect(() => cache.setVersionID(id)).toThrow(hasCode('INVALID_ARGUMENT'));
  expect(() => cache.setVersionID('latest')).toThrow(hasCode('INVALID_VERSION'));
  expect(cache.versionID).toBeUndefined();
});
