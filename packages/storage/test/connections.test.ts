import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { startScript } from '@medusa/testing';
import { knex } from 'knex';
import { types } from 'pg';
import { applySchemaChanges, connect, ConnectionError, findStorage, getStorage, QueryError } from '../src';
import { conformance, ID, insert, select, valuesOf } from './support/harness';
import { startProxy } from './support/proxy';

conformance('connections', (t) => {
  const ONE = [{ n: 1 }];
  const config = (url = t.url) =>
    t.pick({
      sqlite: { client: t.target.name, connection: { filename: url.slice('sqlite:'.length) }, useNullAsDefault: true },
      postgres: { client: 'pg', connection: url },
      mariadb: { client: 'mysql2', connection: url.replace('mariadb:', 'mysql:') },
    });
  const withKnex = async (work, url?) => {
    const own = knex({ ...config(url), pool: { min: 1, max: 1 } });
    await work(own).finally(() => own.destroy());
  };

  test('the newest connection under a name takes it, until it closes', async () => {
    const first = await t.connect({ name: 'reports' });
    const second = await t.connect({ name: 'reports' }, config());
    expect(getStorage('reports') === second).toBe(true);
    await second.close();
    expect(getStorage('reports') === first).toBe(true);
    await first.close();
    expect(findStorage('reports')).toBeUndefined();
    expect(() => getStorage('reports')).toThrow(/connect\(.*'reports'/);
  });

  test('close waits for running work, and later work is refused', async () => {
    const storage = await t.connect();
    const work = storage.transaction(() => sleep(20).then(() => storage.query('select 1 as n')));
    await Promise.all([storage.close(), storage.close()]);
    expect(await work).toEqual(ONE);
    await expect(storage.query('select 1')).rejects.toThrow(/has been closed/);
  });

  test('readOnly reads, and cannot write', async () => {
    const table = await t.table({ v: 'integer' });
    const storage = await t.connect({ readOnly: true });
    expect(await storage.transaction(async () => select(storage, await storage.schema.table(table.name)))).toEqual([]);
    expect(await storage.query('select 1 as n')).toEqual(ONE);
    await expect(storage.execute(`insert into ${table.quotedName} (v) values (1)`)).rejects.toThrow(QueryError);
    await expect(storage.execute('create table more (n integer)')).rejects.toThrow(QueryError);
  });

  test("an application's own knex is shared, and left as it was", () =>
    withKnex(async (own) => {
      const settings = t.pick({
        sqlite: 'select * from pragma_foreign_keys, pragma_busy_timeout',
        postgres: "select 1::bigint, current_setting('timezone')",
        mariadb: 'select @@time_zone, @@sql_mode, @@tx_isolation',
      });
      const snapshot = async () => own.raw(settings).then((result) => result.rows ?? result[0]);
      if (t.target.dialect === 'mariadb') await own.raw("set time_zone = '+05:00', sql_mode = 'NO_BACKSLASH_ESCAPES'");
      const before = await snapshot();
      const storage = await t.connect({}, own);
      const table = await t.table({ at: 'date', v: 'text', n: 'bigint' }, {}, storage);
      const row = { at: new Date(1), v: "a\\'😀", n: 2n ** 62n + 1n };
      await storage.transaction(() => insert(storage, table, [row]));
      await storage.schema.change([{ type: 'widenColumn', table: table.name, column: 'v', kind: 'json' }]);
      expect(await select(storage, storage.schema.peek(table.name))).toEqual([{ id: 1, ...row }]);
      expect(await snapshot()).toEqual(before);
      await storage.close();
      expect(await own(table.name)).toHaveLength(1);
    }));

  test('applySchemaChanges works on a knex, in its transaction, and in a migration', async () => {
    const { url } = await t.open();
    const add = (name) => [{ type: 'addColumn', table: 'made', column: { name, kind: 'date' } }];
    const migration = (name) => ({
      migrationSource: {
        getMigrations: async () => (name === 'c' ? ['c'] : ['c', 'd']),
        getMigrationName: String,
        getMigration: async (step) => ({ up: (on) => applySchemaChanges(on, add(step)), down() {} }),
      },
    });
    await withKnex(async (own) => {
      await applySchemaChanges(own, [
        { type: 'createTable', table: 'made', columns: [ID, { name: 'v', kind: 'real' }] },
      ]);
      await own('made').insert({ v: 1.5 });
      await own.transaction((inner) =>
        applySchemaChanges(inner, [...add('b?'), { type: 'widenColumn', table: 'made', column: 'v', kind: 'text' }]),
      );
      await own.migrate.latest(migration('c'));
    }, url);
    const storage = await t.connect({}, url);
    await storage.schema.table('made');
    await storage.knex.migrate.latest(migration('d'));
    await applySchemaChanges(storage.knex, add('e'));
    expect(await select(storage, await storage.schema.table('made'))).toEqual([
      { id: 1, v: '1.5', 'b?': null, c: null, d: null, e: null },
    ]);
  });

  test('a process killed in a transaction leaves nothing, and no lock', async () => {
    const table = await t.table({ v: 'integer' });
    const { child, ended } = startScript(
      `const storage = await require('@medusa/storage').connect(input.url, input.options);
       await storage.transaction(async () => {
         await storage.lock('job');
         await storage.execute('insert into ' + input.table + ' (v) values (1)');
         console.log('ready');
         await new Promise((resolve) => setTimeout(resolve, 60000));
       });`,
      { input: { url: t.url, options: t.target.options, table: table.quotedName } },
    );
    await new Promise((resolve) => child.stdout.once('data', resolve));
    const waiting = t.storage.transaction(
      async () => (await t.storage.lock('job'), insert(t.storage, table, [{ v: 2 }])),
    );
    // This timer could not fire if the wait blocked the event loop.
    await sleep(100);
    child.kill('SIGKILL');
    await Promise.all([ended, waiting]);
    expect(await valuesOf(t.storage, table.name)).toEqual([2]);
  });

  if (t.target.dialect === 'sqlite') return;

  test('the system is asked to probe a silent connection', async () => {
    const asked = jest.spyOn(Socket.prototype, 'setKeepAlive');
    try {
      await t.connect();
      expect(asked).toHaveBeenCalledWith(true, 10_000);
    } finally {
      asked.mockRestore();
    }
  });

  describe('when the connection is dropped', () => {
    let proxy, storage, table;
    beforeEach(async () => {
      proxy = await startProxy(t.url);
      storage = await t.connect({ pool: { max: 3 } }, proxy.url);
      table = await t.table({ v: 'integer' }, {}, storage);
    });
    afterEach(() => storage.close().then(proxy.close));

    test('the next query or transaction gets a new one', async () => {
      for (const next of [() => select(storage, table), () => storage.transaction(() => select(storage, table))]) {
        await Promise.all([1, 2, 3].map(() => select(storage, table)));
        proxy.cut();
        expect(await next()).toEqual([]);
      }
    });

    test('by the server itself, a write that follows gets a new one', async () => {
      const [{ id }] = await storage.query(
        t.pick({ postgres: 'select pg_backend_pid() as id', mariadb: 'select connection_id() as id' }),
      );
      await t.storage.query(t.pick({ postgres: `select pg_terminate_backend(${id}, 5000)`, mariadb: `kill ${id}` }));
      await sleep(100);
      await insert(storage, table, [{ v: 1 }]);
      expect(await valuesOf(storage, table.name)).toEqual([1]);
    });

    test('an open transaction fails as a whole, even if the failure is swallowed', async () => {
      const work = storage.transaction(async () => {
        await insert(storage, table, [{ v: 1 }]);
        proxy.cut();
        for (const v of [2, 3]) await insert(storage, table, [{ v }]).catch(() => undefined);
      });
      await expect(work).rejects.toThrow(ConnectionError);
      expect(await valuesOf(storage, table.name)).toEqual([]);
    });

    test('a stream fails instead of ending early', async () => {
      const sql = t.pick({
        postgres: 'select generate_series(1, 5000000)',
        mariadb: 'select seq from seq_1_to_5000000',
      });
      const read = async () => {
        for await (const batch of storage.stream(sql)) if (batch.rows.length > 0) await sleep(proxy.cut());
      };
      await expect(read()).rejects.toThrow(ConnectionError);
      expect(await storage.query('select 1 as n')).toEqual(ONE);
    });

    test('and the server stays away, the error names it without the password', async () => {
      await proxy.close();
      await expect(storage.query('select 1')).rejects.toThrow(ConnectionError);
      const url = new URL(proxy.url);
      url.password = 'hunter2';
      const error = await connect(url.href).catch((caught) => caught);
      expect(error).toBeInstanceOf(ConnectionError);
      expect(error.message).toContain(url.host);
      expect(error.message).not.toContain('hunter2');
    });
  });

  test.each([true, false])('with prepare: %s, the statements kept on the server are bounded', async (prepare) => {
    const storage = await t.connect({ prepare, pool: { max: 1 } });
    const table = await t.table({ v: 'integer' }, {}, storage);
    for (let n = 0; n < 300; n++)
      await storage.read({ sql: `select *, ${n} from ${table.quotedName}`, expects: { tables: [table] } }, []);
    const status = async (name) =>
      Number((await storage.query(`show session status like 'Com_stmt_${name}'`))[0].Value);
    const kept =
      t.target.dialect === 'postgres'
        ? (await storage.query('select * from pg_prepared_statements')).length
        : (await status('prepare')) - (await status('close'));
    expect(kept).toBe(prepare ? t.pick({ postgres: 200, mariadb: 100 }) : 0);
  });

  if (t.target.dialect === 'postgres') {
    test("an application's type parsers are neither changed nor used", async () => {
      const original = types.getTypeParser(20);
      expect(original('5')).toBe('5');
      types.setTypeParser(20, () => 'theirs');
      try {
        expect(await t.storage.query('select 1::bigint as n')).toEqual(ONE);
      } finally {
        types.setTypeParser(20, original);
      }
    });

    test('more values than the protocol can bind are refused', () =>
      expect(t.storage.query('select 1 in (?, 0)', [Array(65_536).fill(1)])).rejects.toThrow('65535 values'));
  }
});
