import { runScript } from '@medusa/testing';
import { db, InvalidNameError, NewerFormatError, SchemaChangeError, StaleSchemaError } from '../src';

import { conformance, ID, insert, select, signal, valuesOf } from './support/harness';

const NAMES = [
  'a b',
  'a.b',
  'a"b',
  "a'b",
  'a`b',
  'a?',
  ':a',
  'a as b',
  'order',
  '*',
  'a[1]',
  '$1',
  'a\\',
  '%2a',
  '*/ --',
  ';',
  '1',
  '__proto__',
  'é'.repeat(31) + 'x',
];

conformance('schema', (t) => {
  const change = (...changes) => t.storage.schema.change(changes);
  const addColumn = (table, name, kind = 'text') => ({ type: 'addColumn', table: table.name, column: { name, kind } });
  const widen = (table, kind) => ({ type: 'widenColumn', table: table.name, column: 'v', kind });

  test.each(NAMES)('%s can name a table and a column', async (name) => {
    const made = await t.table({ [name]: 'integer' }, { table: name, unique: [[name]] });
    await insert(t.storage, made, [
      { id: 5, [name]: 2 ** 40 },
      { id: 6, [name]: 2 },
    ]);
    await change(
      { type: 'widenColumn', table: name, column: name, kind: 'text' },
      { type: 'addIndex', table: name, columns: [name], references: { table: name, columns: [name] } },
    );
    const table = await t.storage.schema.table(name);
    expect(table.foreignKeys).toEqual([
      { columns: [name], table: name, referencedColumns: [name], enforced: false, onDelete: 'no action' },
    ]);
    expect((await select(t.storage, table, db.eq(db.key(name), 2 ** 40))).map(Object.entries)).toEqual([
      Object.entries({ id: 5, [name]: '1099511627776' }),
    ]);
    await expect(insert(t.storage, table, [{ [name]: '2' }])).rejects.toMatchObject({ table: name, columns: [name] });
    expect(await t.storage.schema.tableNames()).toContain(name);
    await change({ type: 'dropTable', table: name });
    expect([t.storage.schema.peek(name), await t.storage.schema.table(name)]).toEqual([undefined, undefined]);
  });

  test.each([
    [{ name: 'é'.repeat(32) }, InvalidNameError],
    [{ name: '' }, InvalidNameError],
    [{ name: 'a\0' }, InvalidNameError],
    [{ name: 'ID' }, SchemaChangeError],
    [{ kind: 'varchar' }, SchemaChangeError],
    [{ nullable: false }, SchemaChangeError],
    [{ length: 10_000_001 }, SchemaChangeError],
    [{ length: '1); drop' }, SchemaChangeError],
    [{ kind: 'decimal', precision: 66 }, SchemaChangeError],
    [{ kind: 'decimal', precision: 40, scale: 31 }, SchemaChangeError],
  ])('the column %j is refused before anything changes', async (column, type) => {
    const plan = [
      { type: 'createTable', table: 'never', columns: [ID] },
      { type: 'addColumn', table: 'never', column: { name: 'v', kind: 'text', ...column } },
    ];
    await expect(change(...plan)).rejects.toThrow(type);
    expect(await t.storage.schema.table('never')).toBeUndefined();
  });

  test('dropIndex and dropColumn undo their additions, and keep child rows', async () => {
    const table = await t.table({ v: 'text' });
    await insert(t.storage, table, [{ v: 'kept' }]);
    await t.storage.execute(
      `create table child (parent bigint, foreign key (parent) references ${table.quotedName} (id) on delete cascade)`,
    );
    await t.storage.execute('insert into child values (1)');
    const index = { table: table.name, columns: ['a.b?'], references: { table: 'other', columns: ['id'] } };
    const drop = (column) => ({ type: 'dropColumn', table: table.name, column });
    await change(addColumn(table, 'a.b?'), { type: 'addIndex', ...index });
    for (const column of ['a.b?', 'id'])
      await expect(change(drop(column))).rejects.toThrow('part of a key or an index');
    for (let round = 0; round < 2; round++) await change({ type: 'dropIndex', ...index }, drop('a.b?'));
    expect(t.storage.schema.peek(table.name)).toBe(table);
    expect(await valuesOf(t.storage, table.name)).toEqual(['kept']);
    expect(await t.storage.query('select * from child')).toHaveLength(1);
    await t.storage.execute('drop table child');
  });

  test('a key has at most 16 columns', async () => {
    const names = Array.from({ length: 17 }, (_, at) => `c${at}`);
    const table = await t.table(Object.fromEntries(names.map((name) => [name, 'text'])), { unique: [names.slice(1)] });
    await expect(change({ type: 'addIndex', table: table.name, columns: names })).rejects.toThrow('1 to 16');
  });

  test('a long name does not find the table whose name it starts with', async () => {
    await t.table({}, { table: 'x'.repeat(63) });
    expect(await t.storage.schema.table('x'.repeat(64))).toBeUndefined();
  });

  test('a table is the same object until it changes', async () => {
    const table = await t.table({ v: 'text' });
    const index = { type: 'addIndex', table: table.name, columns: ['v'] };
    await t.table({});
    await t.storage.execute('create table unrelated (n integer)');
    expect(await t.storage.schema.refresh(table.name)).toBe(table);
    expect(await t.storage.schema.isCurrent([table])).toBe(true);
    await change(index);
    await change(index);
    expect(t.storage.schema.peek(table.name).indexes).toEqual([
      { name: expect.any(String), columns: ['v'], unique: false },
    ]);
    await t.storage.knex.schema.alterTable(table.name, (builder) => builder.integer('added'));
    expect((await t.storage.schema.table(table.name)).column('added')).toMatchObject({
      kind: 'integer',
      managed: false,
    });
  });

  describe.each([
    ['adds a column', 'integer', (table) => [addColumn(table, 'w')]],
    ['widens to text', 'integer', (table) => [widen(table, 'text')]],
    ['widens to real', 'integer', (table) => [widen(table, 'real')]],
    ['widens text to JSON', 'text', (table) => [widen(table, 'json')]],
    ['gives a null column its kind', 'null', (table) => [widen(table, 'text')]],
    ['drops the table', 'integer', (table) => [{ type: 'dropTable', table: table.name }]],
  ])('when another connection %s', (_, kind, plan) => {
    let other;
    beforeAll(async () => (other = await t.connect()));
    const count = (table) =>
      t.storage.read({ sql: `select count(*) from ${table.quotedName}`, expects: { tables: [table] } }, []);

    test.each([
      ['a read', (table) => select(t.storage, table)],
      ['a count', count],
      [
        'a write',
        (table) =>
          t.storage.write({ sql: `update ${table.quotedName} set v = null`, expects: { tables: [table] } }, []),
      ],
      ['an insert', (table) => insert(t.storage, table, [{ v: null }])],
    ])('%s notices', async (__, use) => {
      const table = await t.table({ v: kind });
      await use(table);
      await other.schema.change(plan(table));
      await expect(use(table)).rejects.toThrow(StaleSchemaError);
      const fresh = t.storage.schema.peek(table.name);
      expect(fresh?.columns.map((column) => column.kind)).toEqual(
        other.schema.peek(table.name)?.columns.map((column) => column.kind),
      );
      if (fresh) await use(fresh);
    });

    test('isCurrent says so, and the transaction goes on', async () => {
      const table = await t.table({ v: kind });
      await select(t.storage, table);
      await other.schema.change(plan(table));
      await t.storage.transaction(async () => {
        expect(await t.storage.schema.isCurrent([table])).toBe(false);
        const fresh = t.storage.schema.peek(table.name);
        if (fresh) await expect(select(t.storage, table)).rejects.toThrow(StaleSchemaError);
        expect(await t.storage.schema.isCurrent(fresh ? [fresh] : [])).toBe(true);
        expect(await t.storage.query('select 1 as n')).toEqual([{ n: 1 }]);
      });
    });
  });

  test('after isCurrent, a change waits for the transaction', async () => {
    const table = await t.table({ v: 'integer' });
    const other = await t.connect();
    const checked = signal();
    const widening = checked.fired.then(() => other.schema.change([widen(table, 'text')]));
    await t.storage.transaction(async () => {
      expect(await t.storage.schema.isCurrent([table])).toBe(true);
      checked.fire();
      await new Promise((resolve) => setTimeout(resolve, 150));
      await insert(t.storage, table, [{ v: 7 }]);
    });
    await widening;
    expect(await valuesOf(t.storage, table.name)).toEqual(['7']);
  });

  test('five processes add their own columns to one missing table', async () => {
    const script = `
      const storage = await require('@medusa/storage').connect(input.url, { ...input.options, pool: { max: 1 } });
      const column = { name: input.name, kind: 'text' };
      await storage.schema.change(async () => (await storage.schema.refresh('race'))
        ? [{ type: 'addColumn', table: 'race', column }] : [{ type: 'createTable', table: 'race', columns: [column] }]);
      await storage.execute('insert into race (' + input.name + ') values (?)', ['x']);
      await storage.close();`;
    const { url } = await t.open();
    await Promise.all(
      [...'abcde'].map((name) => runScript(script, { input: { url, options: t.target.options, name } })),
    );
    const storage = await t.connect({}, url);
    expect((await storage.schema.table('race')).columns.map((column) => column.name).sort()).toEqual([...'abcde']);
    expect(await storage.query('select * from race')).toHaveLength(5);
  });

  test('a newer format is refused, and left untouched', async () => {
    for (const sql of t.pick({
      sqlite: ['create table future (v MEDUSA_2_TEXT TEXT)'],
      postgres: ['create table future (v text)', "comment on column future.v is 'medusa:2:text'"],
      mariadb: ["create table future (v text comment 'medusa:2:text')"],
    }))
      await t.storage.execute(sql);
    await t.storage.execute("insert into future values ('kept')");
    await expect(t.storage.schema.table('future')).rejects.toThrow(NewerFormatError);
    await expect(change({ type: 'dropTable', table: 'future' })).rejects.toThrow(/newer format.*Upgrade/);
    expect(await t.storage.query('select v from future')).toEqual([{ v: 'kept' }]);
  });

  if (t.target.dialect !== 'mariadb') {
    test("a transaction's definitions are its own until it commits, and go when it rolls back", async () => {
      const { storage } = t;
      const table = await t.table({ v: 'integer' });
      const [changed, looked] = [signal(), signal()];
      const outside = changed.fired
        .then(() => [storage.schema.peek(table.name), storage.schema.peek('fleeting')])
        .finally(looked.fire);
      const work = storage.transaction(async () => {
        await change(widen(table, 'text'), { type: 'createTable', table: 'fleeting', columns: [ID] });
        const widened = storage.schema.peek(table.name);
        await storage
          .transaction(() => change(addColumn(table, 'w')).then(() => Promise.reject(new Error('undo'))))
          .catch(() => undefined);
        expect(storage.schema.peek(table.name)).toBe(widened);
        await insert(storage, widened, [{ v: 'a' }]);
        changed.fire();
        await looked.fired;
        throw new Error('undo');
      });
      await expect(work).rejects.toThrow('undo');
      expect(await outside).toEqual([table, undefined]);
      expect(storage.schema.peek(table.name)).toBe(table);
      expect([await storage.schema.table('fleeting'), await select(storage, table)]).toEqual([undefined, []]);
    });

    test('a plan that fails midway changes nothing', async () => {
      const table = await t.table({ v: 'integer' });
      await insert(t.storage, table, [{ v: 1 }, { v: 1 }]);
      const unique = { type: 'addIndex', table: table.name, columns: ['v'], unique: true };
      await expect(change(addColumn(table, 'w'), unique)).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
      expect(await t.storage.schema.refresh(table.name)).toBe(table);
    });
  }
});
