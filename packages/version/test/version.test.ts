import { Field, ReadOnlyKeyError, UndefinedKeyError } from '@medusa/core-object';
import { runScript } from '@medusa/testing';
import { InvalidVersionError, Version } from '../src';

const NOON = Date.UTC(2024, 2, 10, 12) / 1000;
const dated = (date) => Version.createWithComponents(1, null, null, null, null, date);

test('components are properties, and undefined where absent', () => {
  const { major, minor, release, extra, revision, date, editor, build, versionID } = new Version('1.2.3-dev1+b (9)');
  expect([major, minor, release, extra, revision, build, versionID]).toEqual([1, 2, 3, 'dev1', 9, 'b', 10203]);
  expect([date, editor, new Version('1').minor]).toEqual([undefined, undefined, undefined]);
  expect(['r9', '2', '1.0.100'].map((text) => new Version(text).versionID)).toEqual([0, 20000, 10100]);
});

test('a version is an immutable Field', () => {
  const version = new Version('1.0');
  expect(version).toBeInstanceOf(Field);
  expect(Object.fromEntries(version)).toEqual({ major: 1, minor: 0 });
  expect(version.getDataForKeys(['major', 'extra'])).toStrictEqual({ major: 1, extra: undefined });
  expect([version.issetDataForKey('minor'), version.issetDataForKey('release')]).toEqual([true, false]);
  expect(() => version.getDataForKey('patch')).toThrow(UndefinedKeyError);
  expect(() => (version.major = 2)).toThrow(TypeError);
  for (const path of ['major', 'extra', 'data.major']) {
    expect(() => version.setValueForKeyPath(path, 2)).toThrow(ReadOnlyKeyError);
  }
  expect(String(version)).toBe('1.0');
});

test('createWithComponents takes every component, and a copy keeps them', () => {
  const version = Version.createWithComponents(1, 2, 3, 'rc1', 9, '2024-03-10 12:00:00Z', 'sam');
  expect([String(version), version.date, version.editor]).toEqual(['1.2.3-rc1 (9)', NOON, 'sam']);
  expect(new Version(version).data).toEqual(version.data);
  expect(Version.tryParse(version).data).toEqual(version.data);
  expect(String(Version.createWithComponents())).toBe('0.0');
  expect(String(Version.createWithComponents(null, null, null, '', 0))).toBe('r.0');
});

test.each([
  NOON,
  new Date(NOON * 1000 + 999),
  '2024-03-10T12:00:00.500Z',
  '2024-03-10 17:30+05:30',
  '2024/03/10 12:00',
])('reads the date %j', (date) => expect(dated(date).date).toBe(NOON));

test.each(['yesterday', '03/10/2024', '2023-02-29', '2024-03-10 25:00', '2024-03-10 12:00+99', 1.5, new Date(NaN)])(
  'refuses the date %j',
  (date) => expect(() => dated(date)).toThrow('date must be'),
);

test('dates and hashes are the same in another process and time zone', async () => {
  const text = '1.0 $Date: 2024/03/10 12:00:00 $';
  const script = `const v = new (require('@medusa/version').Version)(input); console.log(v.date, v.hash());`;
  const output = await runScript(script, { input: text, env: { TZ: 'Asia/Tokyo', FORCE_COLOR: '0' } });
  expect(output).toBe(`${NOON} ${new Version(text).hash()}\n`);
  expect(output).toMatch(/ [\da-f]{64}\n/);
});

test.each([
  { major: -1 },
  { minor: 1.5 },
  { release: '3' },
  { revision: 2 ** 53 },
  { extra: 'rc1 (9)' },
  { extra: 'a+b' },
  { extra: `rc${2 ** 53}` },
  { editor: 5 },
  { editor: 'a'.repeat(1025) },
  { build: 'a b' },
  { patch: 1 },
])('refuses the components of case %#', (components) => {
  expect(() => new Version(components)).toThrow(InvalidVersionError);
});

test.each([
  ['1.2.3-dev1 (9)', '$Revision: 12 $', '1.2.3-dev1 (12)'],
  ['1.2.3-dev1', '2', '2.2.3-dev1'],
  ['1.2.3', '2.0.0-rc1', '2.0.0-rc1'],
  ['r9', '1.2', '1.2 (9)'],
  ['1.2 (9)', '$Revision$', '1.2 (9)'],
  ['$Id$', '$Id$', '0.0'],
])('%s merged with %s is %s', (base, other, merged) => {
  const version = new Version(base);
  expect(String(version.mergeWith(other))).toBe(merged);
  expect(version.data).toEqual(new Version(base).data);
});

test('merging carries the date, editor and build', () => {
  const merged = new Version('1+b $Author: sam $').mergeWith(dated(NOON));
  expect(merged.data).toEqual({ major: 1, date: NOON, editor: 'sam', build: 'b' });
});
