import { runScript } from '@medusa/testing';
import fc from 'fast-check';
import { db, InvalidValueError } from '../src';
import { draftColumn } from '../src/engine';
import { EXAMPLES, VALUES } from './support/arbitraries';
import { conformance, ID, insert, select, valuesOf } from './support/harness';

const KINDS = Object.keys(VALUES);

conformance('values', (t) => {
  describe.each([true, false])('with prepare: %s', (prepare) => {
    let storage;
    beforeAll(async () => (storage = await t.connect({ prepare })));

    test.each(KINDS)('%s values read back the same, and are found by equality', async (kind) => {
      const table = await t.table({ v: kind });
      const roundTrip = async (values) => {
        await storage.execute(`delete from ${table.quotedName}`);
        const own = await storage.schema.table(table.name);
        await insert(
          storage,
          own,
          values.map((v) => ({ v })),
        );
        await insert(storage, own, [{ v: values[0] }]);
        const stored = [...values, values[0]];
        expect((await select(storage, own)).map((row) => row.v)).toEqual(stored);
        expect(await select(storage, own, db.in(db.key('v'), values))).toHaveLength(stored.length);
        expect((await select(storage, own, db.eq(db.key('v'), values.at(-1)))).map((row) => row.v)).toContainEqual(
          values.at(-1),
        );
      };
      await roundTrip(EXAMPLES[kind]);
      await fc.assert(
        fc.asyncProperty(fc.array(VALUES[kind], { minLength: 1, maxLength: 60, size: 'max' }), roundTrip),
        { numRuns: 6 },
      );
    });
  });

  test.each(KINDS)('decode takes what encode gave for %s', (kind) => {
    const column = draftColumn(t.storage.dialect, 'x', { name: 'v', kind });
    for (const value of EXAMPLES[kind]) expect((column.decode ?? ((raw) => raw))(column.encode(value))).toEqual(value);
  });

  test.each(KINDS)('constant defaults of %s are stored, and known to a new connection', async (kind) => {
    const values = EXAMPLES[kind];
    const columns = values.flatMap((value, at) =>
      [true, false].map((nullable) => [`c${at}${nullable}`, { kind, nullable, default: value }]),
    );
    const { name } = await t.table(Object.fromEntries(columns));
    const table = await t.storage.schema.refresh(name);
    await t.storage.insert(table, [], [[], []]);
    const expected = values.flatMap((value) => [value, value]);
    expect(table.columns.slice(1).map((column) => column.defaultValue)).toEqual(expected);
    expect(Object.values((await select(t.storage, table))[1]).slice(1)).toEqual(expected);
  });

  test('JSON keeps its key order, and may be nested 200 deep', async () => {
    const table = await t.table({ v: 'json' });
    const deep = JSON.parse('['.repeat(200) + ']'.repeat(200));
    await insert(t.storage, table, [{ v: { zebra: 1, a: 2, mm: 3 } }, { v: deep }]);
    const [ordered, nested] = await valuesOf(t.storage, table.name);
    expect(Object.keys(ordered)).toEqual(['zebra', 'a', 'mm']);
    expect(nested).toEqual(deep);
  });

  test('dates and days are the same in every time zone', async () => {
    const table = await t.table({ at: 'date', day: 'day' });
    const script = `
      const storage = await require('@medusa/storage').connect(input.url, input.options);
      const table = await storage.schema.table(input.table);
      const [, at, day] = table.columns;
      if (input.url.startsWith('postgres')) await storage.execute("set time zone '" + process.env.TZ + "'");
      await storage.insert(table, [at, day], [[at.encode(new Date('1880-03-31T23:30:00.001Z')), day.encode('2024-03-31')]]);
      const rows = await storage.read({ sql: 'select t.at, t.day from ' + table.quotedName + ' t' }, []);
      console.log(JSON.stringify(rows.map((row) => [at.decode(row[0]), row[1]])));
      await storage.close();`;
    const input = { url: t.url, options: { ...t.target.options, pool: { max: 1 } }, table: table.name };
    await runScript(script, { input, env: { TZ: 'Pacific/Chatham' } });
    const row = ['1880-03-31T23:30:00.001Z', '2024-03-31'];
    expect(JSON.parse(await runScript(script, { input, env: { TZ: 'America/St_Johns' } }))).toEqual([row, row]);
  });

  test.each([
    ['real', NaN],
    ['real', Infinity],
    ['real', '1'],
    ['integer', 1.5],
    ['integer', 2 ** 53],
    ['integer', '7'],
    ['bigint', 2n ** 63n],
    ['boolean', 1],
    ['text', 'a\ud800'],
    ['text', {}],
    ['date', new Date(NaN)],
    ['date', new Date('+010000-01-01')],
    ['date', new Date('0000-12-31')],
    ['binary', 'a'],
    ['json', { a: [NaN] }],
    ['json', () => 1],
    ['decimal', '1.005'],
    ['decimal', '1e16'],
    ['decimal', 'x'],
    ['day', '2023-02-29'],
    ['day', '2023-13-01'],
    ['day', '2023-01-00'],
    ['null', 1],
  ])('a %s column refuses %p, naming the table and the column', (kind, value) => {
    const encode = () => draftColumn(t.storage.dialect, 'orders', { name: 'total', kind }).encode(value);
    expect(encode).toThrow(InvalidValueError);
    expect(encode).toThrow('Column "total" of "orders"');
  });

  test('NUL in text is kept, or refused where it cannot be', async () => {
    const table = await t.table({ v: 'text' });
    if (t.target.dialect === 'postgres') return expect(() => table.column('v').encode('a\0b')).toThrow(/NUL/);
    await insert(t.storage, table, [{ v: 'a\0b' }, { v: 'a' }]);
    expect(await select(t.storage, table, db.in(db.key('v'), Array(20).fill('a\0b')))).toEqual([{ id: 1, v: 'a\0b' }]);
  });

  test.each([3, 300])('a length of %i counts characters', async (length) => {
    const table = await t.table({ v: { kind: 'text', length } });
    expect(table.column('v').length).toBe(length);
    await insert(t.storage, table, [{ v: '😀'.repeat(length) }]);
    expect(await valuesOf(t.storage, table.name)).toEqual(['😀'.repeat(length)]);
    expect(() => table.column('v').encode('a'.repeat(length + 1))).toThrow(`at most ${length} characters`);
  });

  test('text keys that differ in case or trailing space stay apart, and sort by code point', async () => {
    const columns = [
      { name: 'owner', kind: 'text' },
      { name: 'key', kind: 'text' },
      { name: 'code', kind: 'text' },
    ];
    await t.storage.schema.change([
      { type: 'createTable', table: 'keys', columns, primaryKey: ['owner', 'key'], unique: [['code']] },
    ]);
    const table = await t.storage.schema.table('keys');
    const names = ['B', 'a', 'a ', 'b', 'á'];
    await insert(
      t.storage,
      table,
      names.toReversed().map((name) => ({ owner: name, key: 'k', code: name })),
    );
    expect(await valuesOf(t.storage, 'keys', 'owner')).toEqual(names);
    expect(await select(t.storage, table, db.eq(db.key('code'), 'a'))).toHaveLength(1);
  });

  test('an auto-increment key goes past the safe integers', async () => {
    const table = await t.table({ v: 'text' });
    await insert(t.storage, table, [{ id: 2n ** 62n, v: 'a' }]);
    expect(await insert(t.storage, table, [{ v: 'b' }])).toEqual([]);
    expect(await valuesOf(t.storage, table.name, ID.name)).toEqual([2n ** 62n, 2n ** 62n + 1n]);
    const returned = await insert(t.storage, table, [{ v: 'c' }], { returning: [table.column('id')] });
    const { decode = (raw) => raw } = table.column('id');
    expect(decode(returned[0][0])).toBe(2n ** 62n + 2n);
  });
});
