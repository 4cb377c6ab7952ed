import fc from 'fast-check';
import { StaleSchemaError } from '../src';
import { conformance, insert, select } from './support/harness';

// Each driver has a quicker way for rows whose columns are known. It must give what the plain way gives.
conformance('reading whole rows', (t) => {
  const statementFor = (table, tail = '') => ({
    sql: `select ${t.storage.dialect.selectAll('t', table, 0)} from ${table.quotedName} t ${tail}`,
    expects: { tables: [table], columns: table.columns },
  });

  test('thousands of rows of any text and number come back as they went in', async () => {
    const table = await t.table({ text: 'text', whole: 'integer', real: 'real', big: 'bigint', flag: 'boolean' });
    const orNull = (arbitrary) => fc.option(arbitrary, { freq: 8 });
    const row = fc.record({
      text: orNull(fc.string({ unit: 'binary', maxLength: 60 }).map((text) => text.replaceAll('\0', ''))),
      whole: orNull(fc.oneof(fc.integer(), fc.maxSafeInteger())),
      real: orNull(
        fc
          .oneof(
            fc.double({ noNaN: true, noDefaultInfinity: true }),
            fc.tuple(fc.maxSafeInteger(), fc.nat(16)).map(([digits, shift]) => Number(`${digits}e-${shift}`)),
            fc.tuple(fc.integer(), fc.nat(12)).map(([digits, shift]) => Number(`${digits}e-${shift}`)),
          )
          .map((real) => real + 0),
      ),
      big: orNull(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
      flag: orNull(fc.boolean()),
    });
    const rows = fc.sample(row, { seed: 7, numRuns: 4000 }).map((values) => ({ ...values }));
    await t.storage.transaction(() => insert(t.storage, table, rows));
    expect((await select(t.storage, table)).map(({ id, ...values }) => values)).toEqual(rows);
  });

  test('long text stands among short', async () => {
    const table = await t.table({ v: 'text' });
    const texts = ['a', 'b', 'c', '"€\\'.repeat(100_000), 'd', 'e', 'f'];
    await insert(t.storage, table, [{ v: 'first' }]);
    await select(t.storage, table);
    await insert(
      t.storage,
      table,
      texts.map((v) => ({ v })),
    );
    expect((await select(t.storage, table)).map(({ v }) => v)).toEqual(['first', ...texts]);
  });

  test('order, limit and offset hold', async () => {
    const table = await t.table({ v: 'integer' });
    const values = Array.from({ length: 300 }, (_, at) => (at * 77) % 300);
    await insert(
      t.storage,
      table,
      values.map((v) => ({ v })),
    );
    const read = async (tail) => (await t.storage.read(statementFor(table, tail), [])).map(([, v]) => v);
    const descending = values.toSorted((a, b) => b - a);
    expect(await read('order by t.v desc')).toEqual(descending);
    expect(await read('order by t.v desc limit 5 offset 7')).toEqual(descending.slice(7, 12));
    expect(await read('where t.v < 0')).toEqual([]);
  });

  test.each(['', 'where t.id < 0'])("another connection's change is noticed by a kept select %s", async (tail) => {
    const table = await t.table({ v: 'integer' });
    await insert(t.storage, table, [{ v: 1 }, { v: 2 }]);
    await t.storage.read(statementFor(table, tail), []);
    const other = await t.connect();
    await other.schema.change([{ type: 'addColumn', table: table.name, column: { name: 'w', kind: 'text' } }]);
    await expect(t.storage.read(statementFor(table, tail), [])).rejects.toThrow(StaleSchemaError);
  });

  if (t.target.dialect === 'sqlite') {
    test.each([
      ['1.0000000000000002', 1.0000000000000002],
      ['9e999', Infinity],
      ['9007199254740993', 9007199254740993n],
      ["x'00'", Buffer.from([0])],
      ["jsonb('[1]')", Buffer.from([0x2b, 0x13, 0x31])],
      ["'a' || char(0) || 'b'", 'a\0b'],
      ["cast(x'61e282' as text)", 'a\ufffd'],
    ])('a column of any type gives back %s', async (sql, value) => {
      await t.storage.execute('drop table if exists anything');
      await t.storage.execute('create table anything (a int, b boolean, c text)');
      await t.storage.execute(`insert into anything values (1, 1, 'x'), (${sql}, ${sql}, null)`);
      const isTextOrBytes = typeof value === 'string' || Buffer.isBuffer(value);
      if (isTextOrBytes) await t.storage.execute(`insert into anything values (2, 0, ${sql})`);
      expect(await t.storage.read(statementFor(await t.storage.schema.refresh('anything')), [])).toEqual([
        [1, 1, 'x'],
        [value, value, null],
        ...(isTextOrBytes ? [[2, 0, value]] : []),
      ]);
    });

    test('text that a JSON function made stays text', async () => {
      await t.storage.execute('create table made (a int, b text as (json_array(a)))');
      await t.storage.execute('insert into made (a) values (1)');
      expect(await t.storage.read(statementFor(await t.storage.schema.table('made')), [])).toEqual([[1, '[1]']]);
    });

    test('a select may have more columns than a function takes', async () => {
      const names = Array.from({ length: 1500 }, (_, at) => `c${at}`);
      await t.storage.execute(`create table wide (${names.map((name, at) => `${name} int default ${at}`)})`);
      await t.storage.execute('insert into wide default values');
      expect(await t.storage.read(statementFor(await t.storage.schema.table('wide')), [])).toEqual([[...names.keys()]]);
    });
  }

  if (t.target.dialect === 'postgres') {
    test('notices and a failure among the rows reach their places', async () => {
      await t.storage.execute(`create function noisy(n int) returns int language plpgsql as $$
        begin if n % 7 = 0 then raise notice 'seen %', n; end if; return 6000 / (3000 - n) * 0 + n; end $$`);
      const upTo = (last) => t.storage.query('select noisy(n) as n from generate_series(1, ?::int) n', [last]);
      const expected = Array.from({ length: 2999 }, (_, at) => ({ n: at + 1 }));
      await t.storage.transaction(async () => {
        expect(await upTo(2999)).toEqual(expected);
        await expect(t.storage.transaction(() => upTo(4000))).rejects.toThrow('division by zero');
        expect((await t.storage.knex.raw('select n from generate_series(1, 2999) n')).rows).toEqual(expected);
      });
    });

    test('numbers that are not plain digits are read in every row', async () => {
      const sql = `select 'NaN'::float8 as a, '-Infinity'::float4 as b, '-0'::float8 as c, 1e-7::float8 as d,
        9007199254740993::int8 as e from generate_series(1, 3)`;
      const row = { a: NaN, b: -Infinity, c: -0, d: 1e-7, e: 9007199254740993n };
      expect(await t.storage.query(sql)).toEqual([row, row, row]);
    });
  }
});
