import { ForeignKeyViolationError, SchemaChangeError } from '../src';
import { findExtras } from '../src/engine';
import { conformance, ID, insert, valuesOf } from './support/harness';

const key = (child, columns, parent, referenced = ['id'], onDelete?) => ({
  ...{ type: 'addForeignKey', table: child.name, columns, onDelete },
  references: { table: parent.name, columns: referenced },
});
const drop = (added) => ({ ...added, type: 'dropForeignKey' });

conformance('foreign keys', (t) => {
  const change = (...changes) => t.storage.schema.change(changes);
  const run = (sql) => t.storage.execute(sql);
  const keysOf = async ({ name }) => (await t.storage.schema.refresh(name)).foreignKeys;
  const family = async () => {
    const [parent, child] = [await t.table({ n: 'integer' }), await t.table({ v: 'integer' })];
    await insert(t.storage, parent, [{ n: 1 }]);
    await insert(t.storage, child, [{ v: 1 }, { v: null }]);
    return [parent, child];
  };

  test.each([
    ['cascade', [null]],
    ['set null', [null, null]],
    ['restrict', [1, null]],
    ['no action', [1, null]],
  ])('on delete %s is enforced on every connection, until it is dropped', async (onDelete, left) => {
    const [parent, child] = await family();
    const other = await t.connect();
    const orphan = (storage) => storage.execute(`insert into ${child.name} (v) values (9)`);
    // Both have prepared the statement by the time that the key comes.
    for (const storage of [t.storage, other]) await orphan(storage);
    await run(`delete from ${child.name} where v = 9`);
    const added = key(child, ['v'], parent, ['id'], onDelete);
    await change(added, added);
    expect(t.storage.schema.peek(child.name)).toMatchObject({
      indexes: [],
      foreignKeys: [{ columns: ['v'], table: parent.name, referencedColumns: ['id'], enforced: true, onDelete }],
    });
    for (const storage of [t.storage, other]) await expect(orphan(storage)).rejects.toThrow(ForeignKeyViolationError);
    const deletion = run(`delete from ${parent.name}`);
    await (left[0] ? expect(deletion).rejects.toThrow(ForeignKeyViolationError) : deletion);
    expect(await valuesOf(t.storage, child.name)).toEqual(left);

    await change(drop(added), drop(added));
    expect(t.storage.schema.peek(child.name)).toBe(child);
    await orphan(other);
  });

  test('rows that would break the key refuse it, and the whole plan', async () => {
    const [parent, child] = await family();
    await insert(t.storage, child, [{ v: 7 }, { v: 8 }]);
    const column = { type: 'addColumn', table: child.name, column: { name: 'w', kind: 'integer', default: 5 } };
    await expect(change(column, key(child, ['v'], parent))).rejects.toThrow('2 rows refer to a row that is not there');
    expect(await t.storage.schema.refresh(child.name)).toBe(child);
    await expect(change(column, key(child, ['w'], parent))).rejects.toThrow(ForeignKeyViolationError);
    expect(await keysOf(child)).toEqual([]);
  });

  test('joins text and bytes in any order, a table to itself, and two tables to each other', async () => {
    const names = ['a "b", (c)?', 'bytes'];
    const columns = { [names[0]]: 'text', bytes: 'binary', up: 'integer' };
    const [a, b] = [await t.table(columns, { table: 'odd ) `one', unique: [names] }), await t.table(columns)];
    const row = (text, up = null) => [{ [names[0]]: text, bytes: Buffer.from([0, 255]), up }];
    await insert(t.storage, a, row('😀'));
    const turned = names.toReversed();
    const keys = [key(b, turned, a, turned), key(a, ['up'], b), key(b, ['up'], b)];
    await change({ ...keys[0], type: 'addIndex' }, ...keys);
    expect(await keysOf(b)).toHaveLength(2);
    expect(await keysOf(b)).toContainEqual(expect.objectContaining({ columns: turned, enforced: true }));
    const store = async (table, rows) => insert(t.storage, await t.storage.schema.refresh(table.name), rows);
    await store(b, row('😀'));
    await store(b, row(null, 1));
    await expect(store(b, row('x'))).rejects.toThrow(ForeignKeyViolationError);
    await expect(store(b, row('😀', 99))).rejects.toThrow(ForeignKeyViolationError);
    await expect(store(a, row('y', 99))).rejects.toThrow(ForeignKeyViolationError);

    await change(drop(keys[0]));
    expect(await keysOf(b)).toContainEqual(expect.objectContaining({ columns: turned, enforced: false }));
    await change(drop(keys[1]), { type: 'dropTable', table: a.name }, { type: 'dropTable', table: b.name });
  });

  test('other columns go on changing, but what a key needs does not', async () => {
    const parent = await t.table({ code: 'integer', v: 'integer' }, { unique: [['code']] });
    const child = await t.table({ code: 'integer', v: 'integer' });
    await change(key(child, ['code'], parent, ['code'], 'cascade'));
    for (const { name } of [parent, child]) await run(`insert into ${name} (code, v) values (1, 2)`);
    const widen = ({ name }, column) => ({ type: 'widenColumn', table: name, column, kind: 'text' });
    for (const refused of [
      widen(child, 'code'),
      widen(parent, 'code'),
      { type: 'dropIndex', table: parent.name, columns: ['code'], unique: true },
      { type: 'dropTable', table: parent.name },
      { type: 'dropColumn', table: child.name, column: 'code' },
      key(child, ['code'], parent, ['code'], 'restrict'),
    ]) {
      await expect(change(refused)).rejects.toThrow(/Drop (that|that key|it) first/);
    }
    const added = { type: 'addColumn', table: child.name, column: { name: 'w', kind: 'text' } };
    await change(widen(parent, 'v'), widen(child, 'v'), added, { ...added, type: 'dropColumn', column: 'w' });
    expect(await valuesOf(t.storage, child.name)).toEqual(['2']);
    await run(`delete from ${parent.name}`);
    expect(await valuesOf(t.storage, child.name)).toEqual([]);
  });

  test('a key that cannot be made says why', async () => {
    const table = await t.table({ n: { kind: 'integer', nullable: false }, text: 'text' });
    for (const [refused, message] of [
      [key(table, ['text'], table), '"text" is text, and "id" is integer'],
      [key(table, ['id'], table, ['n']), 'a primary key or a unique index'],
      [key(table, ['n'], { name: 'gone' }), '"gone" does not exist'],
      [key(table, ['n', 'text'], table), 'same number of columns'],
      [key(table, ['n'], table, ['id'], 'set null'), 'to be nullable'],
      [key(table, ['n'], table, ['id'], 'nothing'), 'onDelete must be one of'],
      [{ type: 'addForeignKey', table: table.name, columns: ['n'] }, 'needs columns, and references'],
    ]) {
      await expect(change(refused)).rejects.toThrow(message);
    }
    await run('create table narrow (n integer, m bigint)');
    for (const added of [
      key({ name: 'narrow' }, ['n'], table),
      key({ name: 'narrow' }, ['m'], table, ['id'], 'set default'),
    ])
      await (t.target.dialect === 'mariadb' ? expect(change(added)).rejects.toThrow(SchemaChangeError) : change(added));
    expect(await keysOf({ name: 'narrow' })).toHaveLength(t.pick({ mariadb: 0, other: 2 }));
  });

  test("another program's table keeps its other constraints and its triggers", async () => {
    await change({ type: 'createTable', table: 'maker', columns: [ID] });
    await run(`create table part (a bigint, b bigint, c bigint, check (c > 0),
      FOREIGN KEY (a) REFERENCES maker (id) on update cascade -- a, (b
      )`);
    await run('create view parts as select a from part');
    if (t.target.dialect === 'postgres')
      await run(`create function pass() returns trigger language plpgsql as 'begin return new; end'`);
    const body = { sqlite: 'begin select 1; end', postgres: 'execute function pass()', mariadb: 'set @seen = 1' };
    await run(`create trigger seen before insert on part for each row ${t.pick(body)}`);
    const extras = async () => (await findExtras(t.storage)).map(({ kind, name }) => `${kind} ${name}`).sort();
    const routine = t.pick({ postgres: ['routine pass'], other: [] });
    expect(await extras()).toEqual(['check part', 'on update rule part', ...routine, 'trigger seen', 'view parts']);

    const [part, maker] = [{ name: 'part' }, { name: 'maker' }];
    await change(key(part, ['b'], maker), drop(key(part, ['a'], maker)));
    expect(await keysOf(part)).toMatchObject([{ columns: ['b'] }]);
    expect(await extras()).toEqual(['check part', ...routine, 'trigger seen', 'view parts']);
    if (t.target.dialect !== 'sqlite') return;
    await run('alter table part add d integer references maker');
    await expect(change(drop(key(part, ['d'], maker)))).rejects.toThrow('Rebuild the table');
    expect(await t.storage.query('pragma integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  });

  if (t.target.dialect === 'mariadb') return;
  test('a rollback takes the key away', async () => {
    const [parent, child] = await family();
    const work = async () => {
      await change(key(child, ['v'], parent));
      await insert(t.storage, t.storage.schema.peek(child.name), [{ v: 9 }]);
    };
    await expect(t.storage.transaction(work)).rejects.toThrow(ForeignKeyViolationError);
    await insert(t.storage, child, [{ v: 9 }]);
    expect(await keysOf(child)).toEqual([]);
  });
});
