import { InvalidArgumentError } from '@medusa/core-object';
import { InvalidValueError, StaleSchemaError, UniqueViolationError } from '../src';
import { conformance, insert, select, valuesOf } from './support/harness';

conformance('insert', (t) => {
  const returning = (table, ...names) => names.map((name) => table.column(name));

  test('100,000 rows pass every bind limit, and their ids come back in order', async () => {
    const table = await t.table({ v: 'integer', w: 'text' });
    const rows = Array.from({ length: 100_000 }, (_, at) => ({ v: 100_000 - at, w: 'x' }));
    const returned = await t.storage.transaction(() =>
      insert(t.storage, table, rows, { returning: returning(table, 'id', 'v') }),
    );
    expect(returned).toHaveLength(100_000);
    expect(returned.every(([, v], at) => v === 100_000 - at)).toBe(true);
    const stored = new Map((await select(t.storage, table)).map((row) => [row.id, row.v]));
    expect(returned.every(([id, v]) => stored.get(id) === v)).toBe(true);
  });

  test.each([128, 129, 255, 256, 257, 501, 1023, 1025, 2047])('%i rows are each stored once', async (count) => {
    const table = await t.table({ v: 'integer' });
    const values = Array.from({ length: count }, (_, at) => at);
    const rows = values.map((v) => ({ v }));
    expect((await insert(t.storage, table, rows, { returning: returning(table, 'v') })).flat()).toEqual(values);
    expect(await valuesOf(t.storage, table.name)).toEqual(values);
  });

  test('no statement follows one that failed', async () => {
    const table = await t.table({ v: 'integer' });
    await insert(t.storage, table, [{ id: 1, v: -1 }]);
    const rows = Array.from({ length: 3000 }, (_, at) => ({ id: at + 1, v: at }));
    await expect(insert(t.storage, table, rows)).rejects.toThrow(UniqueViolationError);
    expect(await valuesOf(t.storage, table.name)).toEqual([-1]);
  });

  const OBSTACLES = {
    'a plain table': [],
    'gaps in its ids': ['insert into #(id, v) values (500, -1), (900, -2)', 'delete from # where id = 900'],
    'a trigger that inserts in between': [
      'create trigger #_twin after insert on # when new.v >= 0 begin insert into #(v) values (-1); end',
    ],
    'ids past 2^53': ['insert into #(id, v) values (9007199254740900, -1)'],
    'ids past 2^53 that were deleted': ['insert into #(id, v) values (9007199254740900, -1)', 'delete from #'],
  };

  test('ids alone come back right, whatever stands in the way of counting them', async () => {
    const isSqlite = t.storage.dialect.name === 'sqlite';
    for (const statements of isSqlite ? Object.values(OBSTACLES) : [[]]) {
      const { name } = await t.table({ v: 'integer' });
      for (const sql of statements) await t.storage.execute(sql.replaceAll('#', name));
      const table = await t.storage.schema.refresh(name);
      const rows = Array.from({ length: 600 }, (_, v) => ({ v }));
      const options = { returning: returning(table, 'id') };
      const returned = await t.storage.transaction(() => insert(t.storage, table, rows, options));
      const stored = await t.storage.query(`select id from ${table.quotedName} where v >= 0 order by v`);
      expect(returned.map(([id]) => String(id))).toEqual(stored.map(({ id }) => String(id)));
    }
  });

  test('rows that together pass the packet limit are stored', async () => {
    const table = await t.table({ v: 'text' });
    await insert(t.storage, table, Array(40).fill({ v: '€'.repeat(150_000) }));
    expect(
      await t.storage.query(`select count(*) as n from ${table.quotedName} where v = ?`, ['€'.repeat(150_000)]),
    ).toEqual([{ n: 40 }]);
  });

  test('a table of 1,000 columns takes many rows, and refuses one column more', async () => {
    const names = Array.from({ length: 999 }, (_, at) => `c${at}`);
    const table = await t.table(Object.fromEntries(names.map((name) => [name, 'boolean'])));
    await insert(t.storage, table, Array(100).fill(Object.fromEntries(names.map((name) => [name, true]))));
    expect(await valuesOf(t.storage, table.name, 'c998')).toEqual(Array(100).fill(true));
    await expect(
      t.storage.schema.change([{ type: 'addColumn', table: table.name, column: { name: 'x', kind: 'text' } }]),
    ).rejects.toThrow('1000 columns');
  });

  test('rows may have no columns', async () => {
    const table = await t.table({});
    expect(await t.storage.insert(table, [], [[], [], []], { returning: table.columns })).toEqual([[1], [2], [3]]);
    expect(await t.storage.insert(table, [], [])).toEqual([]);
  });

  test('explicit keys move the sequence on, and never back', async () => {
    const table = await t.table({ v: 'text' }, { table: 'Mixed "Case"' });
    const next = async () =>
      (await insert(t.storage, table, [{ v: 'a' }], { returning: returning(table, 'id') }))[0][0];
    await insert(t.storage, table, [
      { id: 0, v: 'a' },
      { id: 50, v: 'a' },
    ]);
    expect(await next()).toBe(51);
    await insert(t.storage, table, [{ id: 7, v: 'a' }]);
    await insert(t.storage, table, [{ id: null, v: 'a' }]);
    expect(await next()).toBe(53);
    expect(await valuesOf(t.storage, table.name, 'id')).toEqual([0, 7, 50, 51, 52, 53]);
  });

  describe('on conflict', () => {
    let table;
    const upsert = (rows, update, key = ['code']) =>
      insert(t.storage, table, rows, {
        returning: returning(table, 'id', 'v'),
        onConflict: { key: returning(table, ...key), update: returning(table, ...update) },
      });
    beforeEach(async () => {
      table = await t.table({ code: 'text', mail: 'text', v: 'integer' }, { unique: [['code'], ['mail']] });
      await insert(t.storage, table, [
        { code: 'a', mail: 'a@', v: 1 },
        { code: 'b', mail: 'b@', v: 2 },
      ]);
    });

    test('updates the row, and returns one row for each given', async () => {
      const returned = await upsert(
        [
          { code: 'b', v: 20 },
          { code: 'c', v: 3 },
          { code: 'a', v: 1 },
          { code: 'c', v: 30 },
        ],
        ['v'],
      );
      const added = returned[1][0];
      expect(returned).toEqual([
        [2, 20],
        [added, 3],
        [1, 1],
        [added, 30],
      ]);
      expect(await valuesOf(t.storage, table.name)).toEqual([1, 20, 30]);
    });

    test('with nothing to update, leaves the row and still returns it', async () => {
      expect(await upsert([{ code: 'b', v: 9 }], [])).toEqual([[2, 2]]);
    });

    test('a clash on another key is an error, and changes nothing', async () => {
      await expect(upsert([{ code: 'z', mail: 'a@', v: 9 }], ['v'])).rejects.toThrow(UniqueViolationError);
      expect(await valuesOf(t.storage, table.name)).toEqual([1, 2]);
    });

    test('a key that another connection has just indexed is noticed', async () => {
      await (await t.connect()).schema.change([{ type: 'addIndex', table: table.name, columns: ['v'], unique: true }]);
      await expect(upsert([{ v: 1 }], [], ['v'])).rejects.toThrow(StaleSchemaError);
    });

    test('the key must be unique', () => expect(upsert([{ v: 1 }], [], ['v'])).rejects.toThrow(InvalidArgumentError));
  });

  if (t.target.dialect === 'mariadb') {
    test('a row past max_allowed_packet is refused, and the transaction lives', async () => {
      const table = await t.table({ v: 'binary' });
      const [{ size }] = await t.storage.query('select @@max_allowed_packet as size');
      await t.storage.transaction(async () => {
        await expect(insert(t.storage, table, [{ v: Buffer.alloc(size) }])).rejects.toThrow(InvalidValueError);
        await insert(t.storage, table, [{ v: Buffer.alloc(1) }]);
      });
      expect(await valuesOf(t.storage, table.name)).toHaveLength(1);
    });

    test('unique text is limited to what its index covers', async () => {
      const table = await t.table({ v: 'text' }, { unique: [['v']] });
      await insert(t.storage, table, [{ v: '😀'.repeat(767) + 'a' }, { v: '😀'.repeat(767) + 'b' }]);
      expect(() => table.column('v').encode('a'.repeat(769))).toThrow('at most 768 characters');
    });
  }
});
