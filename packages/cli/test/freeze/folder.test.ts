import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { SqlCache } from '@medusa/cache-file/sql';
import { openMediaLibrary } from '@medusa/media';
import { Settings } from '@medusa/storage-aggregate';
import { describeWithSmallDisk } from '@medusa/testing';
import { run } from '../../src';
import { medusa, using } from '../support';
import { contentsOf, grow, migrate, projects, runSql, withStorage } from './support';

const newProject = projects();

async function frozen() {
  const project = newProject();
  await grow(project.prototype, { users: [{ name: 'Ada', age: 36 }], note: [{ body: 'x' }] });
  const first = await project.freeze();
  return { ...project, first };
}

test('writes a model for each table, a migration and its record; then nothing', async () => {
  const { first, out, freeze } = await frozen();
  expect(first.stdout.replace(/\d{14}/, 'N')).toBe(
    ['models/note.ts', 'models/user.ts', 'models/index.ts', 'migrations/N_freeze.cjs', 'freeze.json']
      .map((path) => `wrote db/${path}\n`)
      .join(''),
  );
  const written = contentsOf(out);
  expect(await freeze()).toEqual({ code: 0, stdout: 'Nothing to write: no change in 2 tables.\n', stderr: '' });
  expect(contentsOf(out)).toEqual(written);
});

test('--check lists each difference, fails, and writes nothing', async () => {
  const { prototype, out, attempt } = await frozen();
  await grow(prototype, { users: [{ age: 36.5, email: 'a' }], team: [{ name: 'x' }] });
  await runSql(prototype, 'drop table note', 'create index by_name on users (name)');
  const written = contentsOf(out);
  const { code, stdout, stderr } = await attempt('--check');
  expect(stdout.split('\n')).toEqual([
    'table "note" is missing from the database',
    '"users": column "age" is real, and was frozen as integer',
    '"users": column "email" (text) is new',
    '"users": the index on "name" is new',
    'table "team" is new',
    '',
  ]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('Found 5 differences.')]);
  expect(contentsOf(out)).toEqual(written);
});

test('--check fails before the first freeze, and for a missing model, which freeze puts back', async () => {
  const { prototype, out, attempt, freeze } = newProject();
  await grow(prototype, { user: [{ name: 'Ada' }] });
  expect(await attempt('--check')).toMatchObject({ code: 1, stderr: expect.stringContaining('Nothing is frozen yet') });
  expect(existsSync(out)).toBe(false);
  await freeze();
  rmSync(join(out, 'models/user.ts'));
  expect(await attempt('--check')).toMatchObject({ code: 1, stdout: 'db/models/user.ts is out of date\n' });
  expect((await freeze()).stdout).toBe('wrote db/models/user.ts\n');
});

test('--check still fails when whoever reads its list has left', async () => {
  const { prototype, out } = await frozen();
  await grow(prototype, { users: [{ email: 'a' }] });
  const closed = Object.assign(new Error('write EPIPE'), { code: 'EPIPE' });
  const stdout = new Writable({ write: (_chunk, _encoding, done) => done(closed) });
  const stderr = new Writable({ write: (_chunk, _encoding, done) => done() });
  const args = ['freeze', '--out', out, '--check', ...using(prototype).flags];
  expect(await run(args, { stdin: Readable.from([]), stdout, stderr, env: {} })).toBe(1);
});

test('a column that held only null can take any kind later', async () => {
  const { prototype, out, sqlite, freeze, attemptOn } = newProject();
  const kinds = ['boolean', 'integer', 'real', 'bigint', 'text', 'date', 'binary', 'json', 'decimal', 'day'];
  await grow(prototype, { item: [Object.fromEntries(kinds.map((kind) => [kind, null]))] });
  expect((await freeze()).stderr).toContain('has held only null');
  const changes = kinds.map((kind) => ({ type: 'widenColumn', table: 'item', column: kind, kind }));
  await withStorage(prototype, ({ schema }) => schema.change(changes));
  await freeze();
  await migrate(sqlite('target.db'), out);
  expect((await attemptOn(sqlite('target.db'), '--check')).code).toBe(0);
});

test('the settings, cache and media tables are left to their packages, under any name', async () => {
  const { prototype, root, out, freeze } = newProject();
  await grow(prototype, { medusa_fans: [{ name: 'Ada' }] });
  await withStorage(prototype, async (storage) => {
    for (const table of [undefined, 'preferences']) await new Settings('a', { storage, table }).set('b', 1);
    for (const table of [undefined, 'kept']) await new SqlCache(storage, { table }).prepare();
    await openMediaLibrary({ storage, root: join(root, 'media') });
  });
  expect((await using(prototype).tableNames()).length).toBe(10);
  await freeze();
  expect(readdirSync(join(out, 'models'))).toEqual(['index.ts', 'medusa-fan.ts']);
});

describe('what a migration cannot express', () => {
  const BEFORE = `create table a (id integer primary key, x varchar(20) unique, y text default 'y')`;

  test.each([
    [`(id integer primary key, x varchar(20) unique)`, 'column "y" is missing'],
    [`(id integer primary key, x varchar(20), y text default 'y')`, 'the unique index on "x" is missing'],
    [`(id integer primary key, x varchar(10) unique, y text default 'y')`, 'is text(10), and was frozen as text(20)'],
    [`(id integer primary key, x integer unique, y text default 'y')`, 'is integer, and was frozen as text(20)'],
    [`(id integer primary key, x varchar(20) unique not null, y text default 'y')`, 'is text(20) not null, and'],
    [`(id integer primary key, x varchar(20) unique, y text default 'z')`, 'is text default "z", and'],
    [`(id integer, x varchar(20) unique, y text default 'y')`, 'the primary key is none, and was frozen as "id"'],
    [`(id integer primary key, x varchar(20) unique, y text default 'y', z text not null)`, 'rows need a value'],
  ])('%s is refused', async (columns, message) => {
    const { prototype, out, freeze, attempt } = newProject();
    await runSql(prototype, BEFORE);
    await freeze();
    await runSql(prototype, 'drop table a', `create table a ${columns}`, 'create table b (id integer)');
    const written = contentsOf(out);
    const { code, stderr } = await attempt();
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(stderr).toContain('--accept');
    expect(contentsOf(out)).toEqual(written);
  });

  test('--accept writes the rest, and never a drop', async () => {
    const { prototype, out, sqlite, freeze, attempt, attemptOn } = await frozen();
    await runSql(prototype, 'drop table note');
    await grow(prototype, { users: [{ email: 'a' }] });
    const { stdout, stderr } = await freeze('--accept');
    expect(stderr).toContain('Left to a migration of your own: table "note" is missing from the database.');
    expect(stdout).toContain('removed db/models/note.ts\n');
    expect((await attempt('--check')).code).toBe(0);
    const target = sqlite('target.db');
    await migrate(target, out);
    expect(await attemptOn(target, '--check')).toMatchObject({ code: 1, stdout: 'table "note" is new\n' });
  });

  test('--no-migration records a change that was made by hand', async () => {
    const { prototype, freeze, attempt, migrations, read } = await frozen();
    await runSql(prototype, 'alter table users rename column name to full_name');
    await freeze('--no-migration');
    expect(migrations()).toHaveLength(1);
    expect(read('db/models/user.ts')).toContain('getFullName()');
    expect((await attempt('--check')).code).toBe(0);
  });

  test('a name that not every database takes stops the migration, but not the models', async () => {
    const { prototype, out, attempt, freeze } = newProject();
    await runSql(prototype, `create table wide (${'x'.repeat(64)} text)`);
    expect((await attempt()).stderr).toMatch(/No migration can build "wide".*limit is 63.*--no-migration/s);
    expect(existsSync(out)).toBe(false);
    await freeze('--no-migration');
    expect(readdirSync(out)).toEqual(['freeze.json', 'models']);
  });
});

test('an index that later records a reference is not taken for a drop', async () => {
  const { prototype, out, sqlite, freeze, attemptOn } = await frozen();
  const index = { type: 'addIndex', table: 'users', columns: ['age'] };
  for (const change of [index, { ...index, references: { table: 'note', columns: ['id'] } }]) {
    await withStorage(prototype, ({ schema }) => schema.change([change]));
    await freeze();
  }
  await migrate(sqlite('target.db'), out);
  expect((await attemptOn(sqlite('target.db'), '--check')).code).toBe(0);
});

describe('an edited file', () => {
  test('is kept, and the new text waits beside it until it is merged', async () => {
    const { prototype, out, file, read, freeze, attempt } = await frozen();
    const edited = `${read('db/models/user.ts')}// mine\n`;
    file('db/models/user.ts', edited);
    expect(await freeze()).toMatchObject({ stdout: expect.stringContaining('Nothing to write'), stderr: '' });
    expect((await attempt('--check')).code).toBe(0);

    for (const field of ['email', 'phone']) {
      await grow(prototype, { users: [{ [field]: 'a' }] });
      expect((await freeze()).stderr).toContain(
        'db/models/user.ts was edited, so it is kept. Merge db/models/user.ts.new',
      );
      expect(read('db/models/user.ts')).toBe(edited);
      expect(read('db/models/user.ts.new')).toContain(`declare ${field}:`);
      expect((await attempt('--check')).code).toBe(1);
    }
    rmSync(join(out, 'models/user.ts.new'));
    expect((await attempt('--check')).code).toBe(0);
    expect((await freeze()).stdout).toContain('Nothing to write');
  });

  test('is kept when it is the waiting text, and the change is offered again later', async () => {
    const { prototype, out, file, read, freeze } = await frozen();
    file('db/models/user.ts', '// mine');
    await grow(prototype, { users: [{ email: 'a' }] });
    await freeze();
    file('db/models/user.ts.new', '// half merged');
    await grow(prototype, { users: [{ phone: 'a' }] });
    expect((await freeze()).stderr).toContain('were both edited');
    expect(read('db/models/user.ts.new')).toBe('// half merged');
    rmSync(join(out, 'models/user.ts.new'));
    await freeze();
    expect(read('db/models/user.ts.new')).toContain('declare phone:');
  });

  test('is kept when it was there first, when its table goes, and when it is a migration', async () => {
    const { prototype, file, read, freeze, migrations } = newProject();
    await grow(prototype, { user: [{ name: 'Ada' }], note: [{ body: 'x' }] });
    file('db/models/note.ts', '// mine');
    await freeze();
    const migration = `db/migrations/${migrations()[0]}`;
    file(migration, '// mine');
    await runSql(prototype, 'drop table note');
    expect((await freeze('--accept')).stderr).toContain(
      'db/models/note.ts was edited, so it is kept, though its table is gone',
    );
    expect([read('db/models/note.ts'), read(migration)]).toEqual(['// mine', '// mine']);
  });

  test('is not one whose line ends Git has changed', async () => {
    const { prototype, out, file, read, freeze, attempt } = await frozen();
    for (const [path, [text]] of Object.entries(contentsOf(out)))
      file(`db/${path}`, `\ufeff${text.replaceAll('\n', '\r\n')}`);
    expect((await attempt('--check')).code).toBe(0);
    await grow(prototype, { users: [{ email: 'a' }] });
    expect((await freeze()).stderr).toBe('');
    expect(read('db/models/user.ts')).toContain('declare email:');
  });
});

test('a new table or key renames nothing, and a new column that takes a name says so', async () => {
  const { prototype, read, freeze } = newProject();
  await runSql(
    prototype,
    'create table users (id integer primary key)',
    'create table post (id integer primary key, author_id integer references users)',
  );
  await freeze();
  await runSql(
    prototype,
    'create table user (id integer primary key)',
    'alter table post add editor_id integer references users',
  );
  await freeze();
  expect(read('db/models/user.ts')).toContain(`table = 'users'`);
  expect(read('db/models/user.ts')).toContain(`posts: hasMany(() => Post, 'author_id')`);
  expect(read('db/models/user.ts')).toContain(`postsAsEditor: hasMany(() => Post, 'editor_id')`);
  expect(read('db/models/user-model.ts')).toContain(`table = 'user'`);
  await runSql(prototype, 'alter table post add author text');
  expect((await freeze()).stderr).toContain('The relation Post.author is now authorUser');
});

describe('migrations', () => {
  test('sort after those that are there, whatever the clock says', async () => {
    const { prototype, file, freeze, migrations } = await frozen();
    file('db/migrations/29990101000000_by_hand.js', '');
    await grow(prototype, { users: [{ email: 'a' }] });
    expect((await freeze()).stderr).toContain('If "29990101000000_by_hand.js" makes any of the same changes');
    expect(migrations().at(-1)).toBe('29990101000001_freeze.cjs');
  });

  test('that have gone are noticed, until that is accepted', async () => {
    const { out, attempt, freeze, migrations } = await frozen();
    const [name] = migrations();
    renameSync(join(out, 'migrations', name), join(out, 'migrations', '001_start.cjs'));
    expect(await attempt()).toMatchObject({ code: 1, stderr: expect.stringContaining(`${name} is missing`) });
    expect((await attempt('--check')).code).toBe(1);
    expect((await freeze('--accept')).stdout).toBe('wrote db/freeze.json\n');
    expect((await attempt('--check')).code).toBe(0);
  });

  test('that were never recorded are noticed', async () => {
    const { file, attempt } = await frozen();
    file('db/migrations/29990101000000_freeze.cjs', '');
    expect(await attempt()).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is not recorded in freeze.json'),
    });
  });

  test('are not written twice when the record is lost', async () => {
    const { out, attempt, freeze, migrations } = await frozen();
    rmSync(join(out, 'freeze.json'));
    expect(await attempt()).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no freeze.json') });
    expect((await attempt('--accept')).code).toBe(1);
    await freeze('--accept', '--no-migration');
    expect(migrations()).toHaveLength(1);
    expect((await attempt('--check')).code).toBe(0);
  });
});

test('bad arguments get a message, and make nothing', async () => {
  const { prototype, root, out, file, attempt } = newProject();
  expect((await attempt()).code).toBe(1);
  expect(existsSync(join(root, 'prototype.db'))).toBe(false);
  await runSql(prototype, 'create table gone (id integer)', 'drop table gone');
  expect((await attempt()).stderr).toContain('no tables to freeze');
  await grow(prototype, { user: [{ name: 'Ada' }] });
  expect((await attempt('--style', 'prisma')).stderr).toContain('flex, active-record');
  expect((await attempt('--check', '--accept')).stderr).toContain('cannot be used with');
  expect((await medusa(['freeze'])).stderr).toContain('--out');
  expect((await medusa(['freeze', '--out', ''])).stderr).toContain('--out is empty');
  expect(existsSync(out)).toBe(false);
  file('db', '');
  expect((await attempt()).stderr).toContain('Give a folder to --out');
});

describeWithSmallDisk('a full disk', (mount) => {
  test('leaves the folder as it was', async () => {
    const { prototype } = newProject();
    const disk = mount(256 * 1024);
    const out = join(disk.path, 'db');
    mkdirSync(out);
    const freeze = () => using(prototype).attempt('freeze', '--out', out);
    await grow(prototype, { user: [{ name: 'Ada' }] });
    await freeze();
    const written = contentsOf(out);
    await grow(prototype, { user: [{ email: 'a' }] });
    disk.fill();
    expect(await freeze()).toMatchObject({ code: 1, stderr: expect.stringMatching(/Cannot write to .*no space left/) });
    expect(contentsOf(out)).toEqual(written);
    disk.free();
    expect((await freeze()).stdout).toContain('_freeze.cjs');
  });
});
