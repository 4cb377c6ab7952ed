import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runScript, startScript, temporaryFolder } from '@medusa/testing';
import Database from 'better-sqlite3';
import { connect, ConnectionError } from '../src';
import { select } from './support/harness';

describe.each(['sqlite3', 'better-sqlite3'])('SQLite files on %s', (driver) => {
  let folder, file;
  beforeEach(() => {
    folder = temporaryFolder();
    file = join(folder.path, 'a b?#%.db');
  });
  afterEach(() => (chmodSync(folder.path, 0o700), folder.remove()));

  const make = (journal) =>
    new Database(file)
      .exec(`pragma journal_mode = ${journal}; create table t (n integer); insert into t values (1)`)
      .close();
  const using = async (target, work, options = {}) => {
    const storage = await connect(target, { driver, ...options });
    return work(storage).finally(() => storage.close());
  };
  const pragma = async (storage, name) => Object.values((await storage.query(`pragma ${name}`))[0])[0];

  test('a new file has WAL and foreign keys, by a bare path too', () =>
    using(file, async (storage) => {
      await storage.transaction(() => storage.execute('create table t (n integer)'));
      expect([await pragma(storage, 'journal_mode'), await pragma(storage, 'foreign_keys')]).toEqual(['wal', 1]);
      expect(await pragma(storage, 'synchronous')).toBeGreaterThan(0);
    }));

  test.each([
    ['a statement', (storage) => storage.execute('delete from t')],
    ['a transaction', (storage) => storage.transaction(() => storage.execute('delete from t'))],
    ['knex', (storage) => storage.knex('t').delete()],
  ])('the first write, by %s, turns WAL on', (_, write) => {
    make('delete');
    return using(
      file,
      async (storage) => (await write(storage), expect(await pragma(storage, 'journal_mode')).toBe('wal')),
    );
  });

  test.each([
    ['delete', false],
    ['delete', true],
    ['wal', false],
    ['wal', true],
  ])('reading a %s file (readOnly: %s) changes nothing', async (journal, readOnly) => {
    make(journal);
    const before = readFileSync(file);
    const read = async (storage) => {
      expect(await storage.transaction(async () => select(storage, await storage.schema.table('t')))).toEqual([
        { n: 1 },
      ]);
      expect(await storage.knex('t')).toEqual(await storage.query('with a as (select n from t) select * from a'));
      for await (const batch of storage.stream('select n from t')) expect(batch.rows).toEqual([[1]]);
      expect(await storage.query("with a as (select 'update' as n) select * from a")).toHaveLength(1);
      for (const sql of ['selec 1', 'delete from missing'])
        await expect(storage.query(sql)).rejects.toThrow(/syntax|no such/);
      await storage.knex.transaction((inner) => inner('t'));
      if (readOnly) await expect(storage.query('pragma journal_mode = truncate')).rejects.toThrow('readOnly');
    };
    await using(`sqlite:${file}`, read, { readOnly });
    expect(readFileSync(file).equals(before)).toBe(true);
    expect(readdirSync(folder.path)).toHaveLength(1);
  });

  test.each(['delete', 'wal'])('a read-only %s file in a read-only folder opens for reading', async (journal) => {
    make(journal);
    chmodSync(file, 0o444);
    chmodSync(folder.path, 0o555);
    const script = `
      const { connect } = require('@medusa/storage');
      await (await connect(':memory:', input)).close();
      // Permissions do not bind root.
      if (process.getuid() === 0) process.setuid(65534);
      const storage = await connect(input.file, input);
      const rows = await storage.transaction(() => storage.query('select n from t'));
      console.log(JSON.stringify([rows, await storage.execute('delete from t').catch((error) => error.message)]));`;
    expect(JSON.parse(await runScript(script, { input: { file, driver } }))).toEqual([
      [{ n: 1 }],
      expect.stringContaining('readonly'),
    ]);
  });

  test('what cannot be opened says why, and is left alone', async () => {
    await expect(connect(file, { driver, readOnly: true })).rejects.toThrow('does not exist');
    expect(existsSync(file)).toBe(false);
    await expect(connect(join(file, 'x.db'), { driver })).rejects.toThrow('its folder does not exist');
    await expect(connect(folder.path, { driver })).rejects.toThrow('is a folder');
    writeFileSync(file, 'name,age\n'.repeat(100));
    await expect(connect(file, { driver })).rejects.toMatchObject({
      constructor: ConnectionError,
      message: expect.stringContaining('not a database'),
    });
    expect(readFileSync(file, 'utf8')).toBe('name,age\n'.repeat(100));
  });

  test(':memory: is one database, whatever the pool', () =>
    using(
      'sqlite::memory:',
      async (storage) => {
        await storage.execute('create table t (n integer)');
        await Promise.all(
          [1, 2, 3].map((n) => storage.transaction(() => storage.execute('insert into t values (?)', [n]))),
        );
        for await (const { rows } of storage.stream('select count(*) from t')) expect(rows).toEqual([[3]]);
      },
      { pool: { max: 5 } },
    ));

  test('a writer that never rests does not starve another process', async () => {
    make('wal');
    const { child, ended } = startScript(
      `const storage = await require('@medusa/storage').connect(input.file, input);
       console.log('ready');
       const busy = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
       while (await storage.transaction(async () => (busy(), (await storage.execute('update t set n = n + 1')).changes)));`,
      { input: { file, driver } },
    );
    await new Promise((resolve) => child.stdout.once('data', () => setTimeout(resolve, 100)));
    await using(file, (storage) => storage.transaction(() => storage.execute('delete from t')));
    expect((await ended).code).toBe(0);
  });
});
