import fc from 'fast-check';
import { db, SchemaChangeError, UniqueViolationError } from '../src';
import { EXAMPLES, VALUES } from './support/arbitraries';
import { conformance, insert, select, valuesOf } from './support/harness';

const SCALARS = ['boolean', 'integer', 'real', 'bigint', 'date', 'decimal', 'day'];
const asText = (value) => (value instanceof Date ? value.toISOString() : String(value));
const same = (value) => value;

const WIDENINGS = [
  ['integer', 'real', same],
  ...SCALARS.map((kind) => [kind, 'text', asText]),
  ...[...SCALARS, 'text', 'binary'].map((kind) => [kind, 'json', same]),
];

conformance('widening', (t) => {
  const widen = (table, kind, column = 'v') =>
    t.storage.schema.change([{ type: 'widenColumn', table: table.name, column, kind }]);

  test.each(WIDENINGS)('%s to %s converts old values to what encode gives', async (from, to, convert) => {
    const property = fc.asyncProperty(fc.array(VALUES[from], { minLength: 600, maxLength: 600 }), async (generated) => {
      const values = [...EXAMPLES[from], ...generated];
      const table = await t.table({ v: from, after: 'integer' });
      await insert(
        t.storage,
        table,
        [...values, null].map((v) => ({ v, after: 1 })),
      );
      await widen(table, to);
      const widened = t.storage.schema.peek(table.name);
      expect(widened.columns.map((column) => column.kind)).toEqual(['integer', to, 'integer']);
      expect(await valuesOf(t.storage, table.name)).toEqual([...values.map(convert), null]);
      expect(await select(t.storage, widened, db.in(db.key('v'), values))).toHaveLength(values.length);
    });
    await fc.assert(property, { numRuns: 1, endOnFailure: true });
  });

  test.each(Object.keys(EXAMPLES))('a column that has held only null becomes %s', async (kind) => {
    const table = await t.table({ v: 'null' });
    if (kind !== 'json') await t.storage.schema.change([{ type: 'addIndex', table: table.name, columns: ['v'] }]);
    await insert(t.storage, t.storage.schema.peek(table.name), [{ v: null }]);
    await widen(table, kind);
    await insert(
      t.storage,
      t.storage.schema.peek(table.name),
      EXAMPLES[kind].map((v) => ({ v })),
    );
    expect(await valuesOf(t.storage, table.name)).toEqual([null, ...EXAMPLES[kind]]);
  });

  test('a chain of widenings in one plan keeps the default and not null', async () => {
    const table = await t.table({ v: { kind: 'integer', nullable: false, default: -7 } });
    await insert(t.storage, table, [{ v: 1 }]);
    await t.storage.schema.change([
      { type: 'addColumn', table: table.name, column: { name: 'w', kind: 'boolean', default: true } },
      ...['real', 'text', 'json'].map((kind) => ({ type: 'widenColumn', table: table.name, column: 'v', kind })),
      { type: 'widenColumn', table: table.name, column: 'w', kind: 'text' },
    ]);
    const widened = t.storage.schema.peek(table.name);
    await t.storage.insert(widened, [], [[]]);
    expect(widened.column('v')).toMatchObject({ nullable: false, defaultValue: '-7' });
    expect(await select(t.storage, widened)).toEqual([
      { id: 1, v: '1', w: 'true' },
      { id: 2, v: '-7', w: 'true' },
    ]);
  });

  test('keys, indexes and recorded references stay', async () => {
    const columns = ['v', 'w'].map((name) => ({ name, kind: 'integer' }));
    await t.storage.schema.change([
      { type: 'createTable', table: 'keyed', columns, primaryKey: ['v', 'w'], unique: [['w']] },
      { type: 'addIndex', table: 'keyed', columns: ['v'], references: { table: 'other', columns: ['id'] } },
    ]);
    const before = t.storage.schema.peek('keyed');
    await insert(t.storage, before, [
      { v: 1, w: 1 },
      { v: 1, w: 2 },
    ]);
    await widen(before, 'text');
    await widen(before, 'text', 'w');
    const after = t.storage.schema.peek('keyed');
    expect([after.primaryKey, after.indexes, after.foreignKeys]).toEqual([
      before.primaryKey,
      before.indexes,
      before.foreignKeys,
    ]);
    await expect(insert(t.storage, after, [{ v: 'x', w: '2' }])).rejects.toThrow(UniqueViolationError);
    await expect(widen(after, 'json')).rejects.toThrow(/part of a key/);
  });

  test('nothing narrows, and a foreign column never changes', async () => {
    const table = await t.table({ v: 'text', b: 'binary' });
    await t.storage.execute(`alter table ${table.quotedName} add column mine integer`);
    for (const [kind, column] of [
      ['integer', 'v'],
      ['text', 'b'],
      ['text', 'mine'],
      ['text', 'id'],
      ['text', 'missing'],
    ]) {
      await expect(widen(table, kind, column)).rejects.toThrow(SchemaChangeError);
    }
  });

  if (t.target.dialect === 'sqlite') {
    test.each(['commit', 'roll back'])(
      'child rows, triggers, indexes and views stay, in a transaction that will %s',
      async (end) => {
        const { storage } = t;
        const table = await t.table({ v: 'real' });
        const p = table.name;
        await insert(storage, table, [{ v: 1 }, { v: 2.5 }]);
        for (const sql of [
          `create table ${p}_child (parent integer references ${p} (id) on delete cascade)`,
          `create table ${p}_log (entry text)`,
          `create trigger ${p}_audit after update on ${p} begin insert into ${p}_log values ('updated'); end;`,
          `create index ${p}_index on ${p} (v) where v is not null`,
          `create view ${p}_view as select v from ${p}`,
          `insert into ${p}_child values (1), (2)`,
        ])
          await storage.execute(sql);
        const work = storage.transaction(async () => {
          await widen(table, 'text');
          if (end === 'roll back') throw new Error('undo');
        });
        await (end === 'commit' ? work : expect(work).rejects.toThrow('undo'));
        for (const reader of [storage, await t.connect()]) {
          expect(await reader.query(`select v from ${p}_view order by v`)).toEqual(
            (end === 'commit' ? ['1', '2.5'] : [1, 2.5]).map((v) => ({ v })),
          );
          expect((await reader.schema.table(p)).column('v').kind).toBe(end === 'commit' ? 'text' : 'real');
          expect(await reader.query('pragma integrity_check')).toEqual([{ integrity_check: 'ok' }]);
        }
        expect(await storage.query(`select * from ${p}_child`)).toHaveLength(2);
        expect(await storage.query(`select * from ${p}_log`)).toEqual([]);
        await storage.execute(`update ${p} indexed by ${p}_index set v = 3 where v is not null and id = 1`);
        expect(await storage.query(`select * from ${p}_log`)).toHaveLength(1);
      },
    );
  }

  if (t.target.dialect === 'mariadb') {
    test('what a killed widening leaves behind is harmless, and the next one clears it up', async () => {
      const table = await t.table({ v: 'integer' });
      await t.storage.execute(
        `alter table ${table.quotedName} add column \`medusa#widening\` text as (v) persistent invisible`,
      );
      expect(await t.storage.schema.refresh(table.name)).toBe(table);
      await insert(t.storage, table, [{ v: 4 }]);
      await widen(table, 'text');
      expect(await valuesOf(t.storage, table.name)).toEqual(['4']);
      expect(await t.storage.query(`show columns from ${table.quotedName}`)).toHaveLength(2);
    });
  }
});
