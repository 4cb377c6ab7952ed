import { connect } from '@medusa/storage';
import { describeEachDatabase, runScript } from '@medusa/testing';
import { openCache } from '../src';
import { SqlCache } from '../src/sql';
import { cacheContract } from './conformance';
import stored from './fixtures/format-1.json';
import { hasCode } from './helpers';

describeEachDatabase('the SQL cache', (target, open) => {
  let database, storage;
  let tables = 0;
  const newTable = () => `cache_${tables++}`;
  beforeAll(async () => {
    database = await open();
    storage = await connect(database.url, { ...target.options, name: 'main' });
  });
  afterAll(() => storage.close());

  async function createStoredTable(format) {
    const table = newTable();
    const columns = stored.sql.columns.map((column) =>
      column.name === 'format' ? { ...column, default: format } : column,
    );
    await storage.schema.change([{ type: 'createTable', table, columns, primaryKey: ['id'] }]);
    const { row } = stored.sql;
    await storage.knex(table).insert({ ...row, md5: Buffer.from(row.md5, 'hex'), data: Buffer.from(row.data) });
    return table;
  }

  describe('the contract', () => cacheContract(() => openCache(`storage:main?table=${newTable()}`)));

  test('only a write makes the table, and it is made again when dropped', async () => {
    const cache = new SqlCache(storage);
    await Promise.all([cache.get('pages', 'a'), cache.stats(), cache.prune(), cache.clear()]);
    expect(await storage.schema.tableNames()).not.toContain('medusa_cache');
    for (const read of [false, true]) {
      await cache.put('pages', 'a', 'x');
      await storage.knex.schema.dropTable('medusa_cache');
      if (read) expect(await cache.get('pages', 'a')).toBeUndefined();
    }
  });

  test('several processes write the first entry at once', async () => {
    const input = { url: database.url, options: target.options, table: newTable() };
    const script = `const storage = await require('@medusa/storage').connect(input.url, input.options);
      const cache = new (require('@medusa/cache-file/sql').SqlCache)('db', { table: input.table });
      for (let round = 0; round < 10; round++) await cache.put('pages', 'a', 'same');
      await storage.close();`;
    await Promise.all([1, 2, 3].map(() => runScript(script, { input })));
    expect(await new SqlCache('main', { table: input.table }).stats()).toEqual({ entries: 1, bytes: 4, expired: 0 });
  });

  test('a write is undone with the transaction around it', async () => {
    const cache = new SqlCache(storage, { table: newTable() });
    await cache.prepare();
    const work = storage.transaction(async () => {
      await cache.put('pages', 'a', 'x');
      throw new Error('Undo');
    });
    await expect(work).rejects.toThrow('Undo');
    expect(await cache.exists('pages', 'a')).toBe(false);
  });

  test('remember inside a transaction does not wait for a caller outside it', async () => {
    const cache = new SqlCache(storage, { table: newTable() });
    await cache.prepare();
    let release;
    const outside = cache.remember('values', 'a', 0, () => released);
    const released = new Promise((resolve) => (release = resolve));
    expect(await storage.transaction(() => cache.remember('values', 'a', 0, () => 'inside'))).toBe('inside');
    release('outside');
    await outside;
  });

  test('an entry may have 4 MiB and no more', async () => {
    const cache = new SqlCache(storage, { table: newTable() });
    await cache.put('pages', 'a', Buffer.alloc(4 << 20));
    await expect(cache.put('pages', 'a', Buffer.alloc((4 << 20) + 1))).rejects.toEqual(
      hasCode('CACHE_ENTRY_TOO_LARGE'),
    );
    expect((await cache.get('pages', 'a')).length).toBe(4 << 20);
  });

  test('a table in format 1 opens', async () => {
    const cache = new SqlCache(storage, { table: await createStoredTable(1) }).setVersionID('1.2.3');
    expect([await cache.keys('pages'), String(await cache.get('pages', '/About'))]).toEqual([['/About'], 'hello']);
  });

  test("a newer format, or another program's table, is refused and left untouched", async () => {
    await storage.knex.schema.createTable('mine', (table) => table.string('id'));
    await storage.knex('mine').insert({ id: 'a' });
    for (const table of [await createStoredTable(2), 'mine']) {
      for (const method of ['get', 'putVar', 'remove', 'clear']) {
        await expect(new SqlCache(storage, { table })[method]('pages', 'a')).rejects.toEqual(hasCode('CACHE_FORMAT'));
      }
      expect(await storage.knex(table).select('id')).toHaveLength(1);
    }
  });
});
