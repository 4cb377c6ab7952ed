import { InvalidArgumentError } from '@medusa/core-object';
import { runScript } from '@medusa/testing';
import fc from 'fast-check';
import { connect, db, InvalidValueError, NewerFormatError } from '../src';
import { sqlite } from '../src/dialects/sqlite/backend';
import {
  BoundedCache,
  castValue,
  decodeJson,
  draftColumn,
  encodeJson,
  isConditional,
  kindOf,
  pinnedValues,
} from '../src/engine';
import { scan } from '../src/sql/scanner';
import { parseDate } from '../src/values/dates';
import { VALUES } from './support/arbitraries';

describe.each(['sqlite', 'postgres', 'mariadb'])('the scanner for %s', (dialect) => {
  const noise = fc.string({ unit: fc.constantFrom(...`?:x'"\`\\-/*$#[] \n`) });
  const wrap = (mark, escape = (text) => text) =>
    noise.map((text) => mark + escape(text).replaceAll(mark, mark + mark) + mark);
  const backslashes = (text) => text.replaceAll('\\', '\\\\');
  const line = (start) => noise.map((text) => `${start}${text.replaceAll('\n', '')}\n`);
  const block = noise.map((text) => `/* ${text.replaceAll('*', '')} */`);
  const hiding = {
    sqlite: [wrap("'"), wrap('"'), wrap('`'), noise.map((text) => `[${text.replaceAll(']', '')}]`), line('--')],
    postgres: [
      wrap("'"),
      wrap('"'),
      line('--'),
      wrap("'", backslashes).map((text) => `E${text}`),
      noise.map((text) => `$a$${text}$a$`),
      block.map((text) => `/* ${text} ? */`),
      fc.constantFrom('a::x', 'a[1:x]'),
    ],
    mariadb: [
      wrap("'", backslashes),
      wrap('"', backslashes),
      wrap('`'),
      line('-- '),
      line('#'),
      fc.constantFrom("'\\'?'", '@a:=1'),
    ],
  }[dialect];

  test('finds exactly the placeholders that stand in code', () => {
    const piece = fc.oneof(fc.constantFrom('?', ':name'), block, ...hiding);
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const found = scan(pieces.join(' '), dialect).filter(({ type }) => type === 'positional' || type === 'named');
        expect(found.map((token) => token.text)).toEqual(pieces.filter((text) => text === '?' || text === ':name'));
      }),
      { numRuns: 500 },
    );
  });

  test('loses no character of any text', () =>
    fc.assert(
      fc.property(
        fc.oneof(noise, fc.string({ unit: 'binary' })),
        (sql) =>
          scan(sql, dialect)
            .map((token) => token.text)
            .join('') === sql,
      ),
    ));
});

describe('JSON', () => {
  test('any value survives', () =>
    fc.assert(
      fc.property(VALUES.json, (value) => void expect(decodeJson(encodeJson(value))).toEqual(value)),
      { numRuns: 500 },
    ));

  test('plain data stays plain JSON', () =>
    fc.assert(fc.property(fc.jsonValue(), (value) => encodeJson(value) === JSON.stringify(value))));

  test('__proto__ stays an own key', () => {
    const value = decodeJson(encodeJson(Object.fromEntries([['__proto__', { at: new Date(0) }]])));
    expect([Object.keys(value), value.at]).toEqual([['__proto__'], undefined]);
  });

  const cycle = { list: [] };
  cycle.list.push(cycle);
  test.each([
    [{ a: [1, NaN] }, '$.a[1]'],
    [{ f() {} }, '$.f'],
    [[new Map()], '$[0]'],
    [[undefined], '$[0]'],
    [cycle, 'contains itself'],
    [JSON.parse('['.repeat(201) + ']'.repeat(201)), '200 levels'],
  ])('case %# is refused, with its place', (value, text) => {
    expect(() => encodeJson(value)).toThrow(InvalidValueError);
    expect(() => encodeJson(value)).toThrow(text);
  });

  test('an unknown tag is from a newer format', () =>
    expect(() => decodeJson('{"$medusa":"set","value":[]}')).toThrow(NewerFormatError));
});

test('dates parse back from ISO text, and impossible ones do not parse', () => {
  fc.assert(fc.property(VALUES.date, (date) => parseDate(date.toISOString()).getTime() === date.getTime()));
  for (const text of ['2023-02-29', '2024-13-01', '2024-01-00', '2024-01-01 24:00', '7'])
    expect(parseDate(text)).toBeUndefined();
});

test.each([
  ['integer', '7', 7],
  ['integer', 7n, 7],
  ['integer', true, 1],
  ['integer', '1.5', '1.5'],
  ['integer', '', ''],
  ['integer', '0x10', '0x10'],
  ['integer', '9007199254740993', 9007199254740993n],
  ['bigint', 7, 7n],
  ['bigint', 2 ** 60, 2 ** 60],
  ['real', '0.10', 0.1],
  ['real', 2n ** 53n + 1n, 2n ** 53n + 1n],
  ['boolean', '1', true],
  ['boolean', 'yes', 'yes'],
  ['text', 7, 7],
  ['date', '1970-01-01T02:00+02:00', new Date(0)],
  ['day', new Date(0), '1970-01-01'],
  ['day', new Date(1), new Date(1)],
])('castValue for %s turns %p into %p', (kind, value, expected) =>
  expect(castValue(draftColumn(sqlite, 't', { name: 'v', kind }), value)).toEqual(expected),
);

test('kindOf follows the type, never the look', () => {
  const values = [null, true, 1, 2 ** 53, 1n, '1', new Date(0), new Uint8Array(1), [], Object.create(null)];
  expect(values.map(kindOf).join(' ')).toBe('null boolean integer real bigint text date binary json json');
  expect([undefined, NaN, new Date(NaN), new Map(), () => 1].map(kindOf)).toEqual(Array(5).fill(undefined));
});

describe('db', () => {
  const a = db.key('a');

  test('a conditional is frozen, and its JSON is not one', () => {
    const conditional = db.eq(a, 1);
    expect([
      Object.isFrozen(conditional),
      isConditional(conditional),
      isConditional(JSON.parse(JSON.stringify(conditional))),
    ]).toEqual([true, true, false]);
  });

  test.each([
    () => db.eq(a, undefined),
    () => db.in(a, [undefined]),
    () => db.in(a, 'ab'),
    () => db.in('a', []),
    () => db.and({ a: 1 }),
    () => db.not('a'),
    () => db.like(a, 1),
    () => db.contains(a, 'x'.repeat(4001)),
    () => db.key(''),
    () => db.raw(1),
  ])('%s is refused', (build) => expect(build).toThrow(InvalidArgumentError));

  test('pinnedValues looks through and only', () => {
    const conditional = db.and(
      db.eq(1, a),
      db.and(db.isNull(db.key('b'))),
      db.gt(db.key('c'), 1),
      db.eq(db.key('d'), a),
      db.or(db.eq(db.key('e'), 1), db.eq(db.key('e'), 2)),
    );
    expect([...pinnedValues(conditional)]).toEqual([
      ['a', 1],
      ['b', null],
    ]);
  });
});

test('BoundedCache keeps what is used, and reports what leaves', () => {
  const gone = [];
  const cache = new BoundedCache(2, (_, key) => gone.push(key));
  for (const key of 'abcd') {
    cache.set(key, key);
    cache.get('a');
  }
  expect([cache.size, cache.get('a'), gone]).toEqual([2, 'a', ['b', 'c']]);
  cache.clear();
  expect([cache.size, gone.length]).toEqual([0, 4]);
});

describe('connect', () => {
  test.each([
    [''],
    [undefined],
    [5],
    ['sqlite:'],
    ['mongodb://u:hunter2@db.invalid/x'],
    ['postgres://u:hunter2#@/x'],
    ['postgres:hunter2'],
    [{ client: 'mssql' }],
    [':memory:', { driver: 'x' }],
    [':memory:', { pool: { max: 0 } }],
  ])('refuses case %#, and shows no password', async (target, ...[options]) => {
    const error = await connect(target, options).catch((caught) => caught);
    expect(error).toBeInstanceOf(InvalidArgumentError);
    expect(error.message).not.toContain('hunter2');
  });

  test('loads nothing until it is called, falls back to better-sqlite3, and names a missing driver', async () => {
    const script = `
      const Module = require('node:module');
      const resolve = Module._resolveFilename;
      Module._resolveFilename = (name, ...rest) => resolve.call(Module, ['sqlite3', 'pg'].includes(name) ? './not-installed' : name, ...rest);
      const { connect } = require('@medusa/storage');
      const loaded = Object.keys(require.cache).filter((path) => /node_modules.(knex|mysql2|better-sqlite3)/.test(path));
      const storage = await connect(':memory:');
      const error = await connect('postgres://db.invalid/x').catch((caught) => caught);
      console.log(JSON.stringify([loaded, storage.knex.client.driverName, error.message]));`;
    expect(JSON.parse(await runScript(script))).toEqual([
      [],
      'better-sqlite3',
      expect.stringContaining('npm install pg'),
    ]);
  });
});
