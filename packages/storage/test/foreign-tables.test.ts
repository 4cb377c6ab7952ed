import { db, InvalidValueError } from '../src';
import { conformance, insert, select } from './support/harness';

conformance('tables that Medusa did not make', (t) => {
  const run = async (...statements) => {
    for (const sql of statements) await t.storage.execute(sql.replaceAll('"', t.pick({ mariadb: '`', other: '"' })));
  };
  const shape = (table) => Object.fromEntries(table.columns.map((column) => [column.name, column.kind]));

  beforeAll(() =>
    run(
      `create table "Invoice" (
        "InvoiceId" ${t.pick({ sqlite: 'INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL', postgres: 'serial primary key', mariadb: 'int auto_increment primary key' })},
        "At" ${t.pick({ postgres: 'timestamp(0)', other: 'DATETIME' })}, "Due" DATE default '2024-02-29', "City" VARCHAR(5) default 'it''s',
        "Total" NUMERIC(10,2) not null default 1.5, "Paid" BOOLEAN default false, "Count" SMALLINT default -3, "Rate" ${t.pick({ mariadb: 'float', other: 'real' })},
        "Notes" JSON, "Stamp" TIMESTAMP null default current_timestamp, "Twice" INTEGER generated always as ("Count" * 2) stored, unique ("City", "Due"))`,
      `create table "Line" ("InvoiceId" integer not null, "No" integer not null, primary key ("No", "InvoiceId"),
        foreign key ("InvoiceId") references "Invoice" ("InvoiceId") on delete cascade)`,
      'create view "Cities" as select "City" from "Invoice"',
    ),
  );

  test('kinds, keys and defaults come from the native definition', async () => {
    const invoice = await t.storage.schema.table('Invoice');
    expect(shape(invoice)).toEqual({
      InvoiceId: 'integer',
      At: 'date',
      Due: 'day',
      City: 'text',
      Total: 'decimal',
      Paid: 'boolean',
      Count: 'integer',
      Rate: 'real',
      Notes: 'json',
      Stamp: 'date',
      Twice: 'integer',
    });
    expect(invoice.columns.some((column) => column.managed)).toBe(false);
    expect(['Due', 'City', 'Total', 'Paid', 'Count', 'Stamp'].map((name) => invoice.column(name).defaultValue)).toEqual(
      ['2024-02-29', "it's", '1.50', false, -3, undefined],
    );
    expect(invoice.column('InvoiceId')).toMatchObject({ autoIncrement: true, nullable: false, hasDefault: false });
    expect(invoice.column('Total')).toMatchObject({ precision: 10, scale: 2, nullable: false });
    expect([
      invoice.column('City').length,
      invoice.column('Stamp').hasDefault,
      invoice.column('Twice').generated,
    ]).toEqual([5, true, true]);
    expect(invoice.indexes).toEqual([{ name: expect.any(String), columns: ['City', 'Due'], unique: true }]);

    const line = await t.storage.schema.table('Line');
    expect([line.primaryKey, line.column('No').autoIncrement]).toEqual([['No', 'InvoiceId'], false]);
    expect(line.foreignKeys).toEqual([
      {
        columns: ['InvoiceId'],
        table: 'Invoice',
        referencedColumns: ['InvoiceId'],
        enforced: true,
        onDelete: 'cascade',
      },
    ]);
    expect(await t.storage.schema.tableNames()).toEqual(['Invoice', 'Line']);
  });

  test('values read and write back, and views can be read', async () => {
    const invoice = await t.storage.schema.table('Invoice');
    await run(`insert into "Invoice" ("At", "Total", "City") values ('2021-01-01 00:00:00', 1.90, 'Oslo')`);
    const row = {
      At: new Date('2021-01-01T00:00:00Z'),
      Due: '2021-03-28',
      Total: '12345678.10',
      Paid: true,
      Rate: 0.1,
      Notes: { a: [1] },
    };
    await insert(t.storage, invoice, [
      { ...row, City: 'Bern' },
      { ...row, City: 'Rome' },
    ]);
    expect(await select(t.storage, invoice, db.eq(db.key('At'), row.At))).toMatchObject([
      { At: row.At, Total: '1.90', Paid: false, Twice: -6 },
      row,
      row,
    ]);
    expect(
      await select(t.storage, invoice, db.and(db.lt(db.key('Total'), '9.999'), db.lt(db.key('Count'), 2 ** 40))),
    ).toHaveLength(1);
    expect(
      await select(t.storage, invoice, db.or(db.like(db.key('City'), 'oslo'), db.eq(db.key('InvoiceId'), 2 ** 40))),
    ).toEqual([]);
    expect(await select(t.storage, await t.storage.schema.table('Cities'), db.contains(db.key('City'), 'OS'))).toEqual([
      { City: 'Oslo' },
    ]);
    for (const [name, value] of [
      ['Count', 'abc'],
      ['Total', '1.001'],
      ['City', 'Berlin'],
    ])
      expect(() => invoice.column(name).encode(value)).toThrow(InvalidValueError);
  });

  test('a date is stored as encode gave it, however coarse the column', async () => {
    const invoice = await t.storage.schema.table('Invoice');
    const [column, At] = [invoice.column('At'), new Date('2022-02-02T02:02:02.900Z')];
    const [[stored]] = await insert(t.storage, invoice, [{ At, City: 'Now' }], { returning: [column] });
    expect(column.decode(stored)).toEqual(column.decode(column.encode(At)));
    expect(At - column.decode(stored)).toBe(t.pick({ sqlite: 0, other: 900 }));
  });

  if (t.target.dialect === 'sqlite') {
    test('values that do not fit the declared type pass through', async () => {
      await run(
        'create table loose (id integer primary key, i INTEGER, d DATETIME, n NUMERIC(4,2), b BOOLEAN, j JSON, x)',
        `insert into loose values (1, 'abc', 'soon', 'n/a', 2, '{', x'01'), (2, 1.5, 1700000000, 1.005, 'yes', 5, 9007199254740993)`,
      );
      const table = await t.storage.schema.table('loose');
      await insert(t.storage, table, [{ x: 5 }, { x: 2n ** 62n }]);
      const rows = (await select(t.storage, table)).map(Object.values);
      expect(rows.slice(0, 2)).toEqual([
        [1, 'abc', 'soon', 'n/a', 2, '{', Buffer.from([1])],
        [2, 1.5, 1700000000, '1.005', 'yes', 5, 9007199254740993n],
      ]);
      expect(await t.storage.query('select distinct typeof(x) as type from loose where id > 2')).toEqual([
        { type: 'integer' },
      ]);
    });
  }

  if (t.target.dialect === 'postgres') {
    test('UUIDs, enums, arrays, domains and jsonb work, and text that they cannot hold matches nothing', async () => {
      await run(
        `create type "Mood" as enum ('up', 'down')`,
        'create domain code as varchar(3)',
        'create table rich (id uuid primary key, mood "Mood", tags text[], c code, fixed char(3), doc jsonb, span interval)',
      );
      const table = await t.storage.schema.table('rich');
      const rows = ['0', '1', '2'].map((digit) => ({
        id: `${digit.repeat(8)}-0000-0000-0000-000000000000`,
        mood: 'up',
        tags: ['a"b', null],
        c: 'abc',
        fixed: 'xyz',
        doc: { a: 1 },
        span: '1 day',
      }));
      await insert(t.storage, table, rows.slice(0, 2));
      await insert(t.storage, table, rows.slice(2));
      expect(
        await select(
          t.storage,
          table,
          db.and(db.in(db.key('mood'), ['up', 'x']), db.eq(db.key('doc'), { a: 1 }), db.like(db.key('id'), '%0')),
        ),
      ).toEqual(rows);
      expect(
        await select(t.storage, table, db.or(db.eq(db.key('id'), 'abc'), db.eq(db.key('mood'), 'sideways'))),
      ).toEqual([]);
      expect(await t.storage.query(`select tags, doc, doc \\? 'a' as has from rich limit 1`)).toEqual([
        { tags: ['a"b', null], doc: { a: 1 }, has: true },
      ]);
    });
  }
});
