import { InvalidArgumentError } from '@medusa/core-object';
import fc from 'fast-check';
import { InvalidVersionError, Version } from '../src';
import { version } from './arbitraries';

const { compare } = Version;

// Oldest first. The versions in one row tie.
const LADDER = [
  ['0', '$Revision$'],
  ['r.9'],
  ['r.10'],
  ['0.9.9'],
  ['1.0-apple'],
  ['1.0-constructor'],
  ['1.0-pre', '1.0-PRE'],
  ['1.0-snapshot'],
  ['1.0-dev'],
  ['1.0-alpha-dev'],
  ['1.0-alpha', '1.0a', '1.0-A0'],
  ['1.0-alpha2', '1.0.a.2', '1.0_alpha-02'],
  ['1.0-alpha10'],
  ['1.0-beta', '1.0b'],
  ['1.0-rc1', '1.0RC1'],
  ['1.0-rc1 (99)'],
  ['1.0-rc1-pl1'],
  ['1', '1.0', '1.0.0', '1.0.0.0', '1.0+build', '1.0 (0)', '1.0 $Author: sam $'],
  ['1.0 $Date: 2030-01-01 00:00:00 $'],
  ['1.0 (1)'],
  ['1.0 (1) $Date: 2001-01-01 00:00:00 $'],
  ['1.0.0.1', '1.0-1'],
  ['1.0.0.9007199254740991'],
  ['1.0-pl', '1.0p', '1.0-Patch'],
  ['1.0-pl1'],
  ['1.0.1-dev'],
  ['1.0.100'],
  ['1.2'],
  ['1.10'],
  ['10'],
];

test('every pair on the ladder compares by its rows', () => {
  const ranked = LADDER.flatMap((row, rank) => row.map((text) => [text, rank]));
  for (const [a, rankA] of ranked) {
    const expected = ranked.map(([b, rankB]) => [a, b, Math.sign(rankA - rankB)]);
    expect(ranked.map(([b]) => [a, b, compare(a, b)])).toEqual(expected);
    expect(ranked.map(([b]) => [a, b, new Version(a).compareTo(b)])).toEqual(expected);
  }
});

test('the order is total', () => {
  fc.assert(
    fc.property(fc.array(version, { minLength: 15, maxLength: 25 }), (versions) => {
      const sorted = Version.sort(versions);
      // Only a total order agrees, on every pair, with ranks taken from neighbours alone.
      const ranks = [0];
      for (let i = 1; i < sorted.length; i++) ranks[i] = ranks[i - 1] + Math.abs(compare(sorted[i], sorted[i - 1]));
      return sorted.every((a, i) => sorted.every((b, j) => compare(a, b) === Math.sign(ranks[i] - ranks[j])));
    }),
    { numRuns: 500 },
  );
});

test('hash() agrees with isEqualTo, and equal versions tie', () => {
  let equalPairs = 0;
  fc.assert(
    fc.property(
      version,
      version,
      fc.constantFrom('major', 'minor', 'release', 'extra', 'revision', 'date'),
      (a, other, name) => {
        const b = new Version({ ...a.toJSON(), editor: other.editor, [name]: other[name] });
        if (a.isEqualTo(b)) equalPairs++;
        return a.isEqualTo(b) ? a.hash() === b.hash() && compare(a, b) === 0 : a.hash() !== b.hash();
      },
    ),
    { numRuns: 1000 },
  );
  expect(equalPairs).toBeGreaterThan(100);
  expect(equalPairs).toBeLessThan(900);
});

test.each([
  ['4.2', '4.2.0 (0)', true],
  ['1.0+a $Author: sam $', '1.0+b', true],
  ['1.0rc1', '1.0-rc1', true],
  ['1.0-rc1', '1.0-RC1', false],
  ['1.0-a', '1.0-alpha', false],
  ['1.0.100', '1.1.0', false],
  ['1.0 (1)', '1.0 (2)', false],
  ['1.0', '1.0 $Date: 2001-01-01 00:00:00 $', false],
])('%s equal to %s: %s', (a, b, equal) => {
  expect(new Version(a).isEqualTo(b)).toBe(equal);
  expect(new Version(a).hash() === new Version(b).hash()).toBe(equal);
});

test('sort and max give the items as they came, and keep ties in order', () => {
  const instance = new Version('1.9');
  const list = Object.freeze(['v1.10', '1.10.0', instance, '1.10-rc1']);
  expect(Version.sort(list)).toEqual([instance, '1.10-rc1', 'v1.10', '1.10.0']);
  expect(Version.sort(new Set(list))[0]).toBe(instance);
  expect(Version.max(list)).toBe('v1.10');
  expect([Version.sort([]), Version.max([])]).toEqual([[], undefined]);
});

test.each([Version.sort, Version.max])('a bad list or item is refused (%#)', (method) => {
  for (const list of ['123', undefined, {}, new Version('1')]) expect(() => method(list)).toThrow(InvalidArgumentError);
  for (const list of [['nope'], ['1', undefined], new Array(1)])
    expect(() => method(list)).toThrow(InvalidVersionError);
});

test('sort agrees with a stable sort by compare, for numbers of any size', () => {
  const number = (bits) =>
    fc.oneof(
      fc.nat(1),
      fc.nat(2).map((less) => 2 ** bits - 1 - less),
    );
  const text = (bits) =>
    fc
      .tuple(fc.constantFrom('', 'v'), number(bits), number(bits), number(bits), fc.constantFrom('', '-rc1', ' (2)'))
      .map(([prefix, major, minor, release, tail]) => `${prefix}${major}.${minor}.${release}${tail}`);
  const list = fc.constantFrom(2, 15, 16, 17, 53).chain((bits) => fc.array(text(bits), { maxLength: 80, size: 'max' }));
  fc.assert(
    fc.property(list, (texts) => {
      expect(Version.sort(texts)).toEqual(texts.toSorted(compare));
    }),
    { numRuns: 300 },
  );
});
