import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runScript } from '@medusa/testing';
import { COMMANDS } from '../src/commands';
import { medusa, scratch, startMedusa, using } from './support';

const BOOKS = join(__dirname, '..', '..', '..', 'examples', 'books.csv');
const folder = scratch();

test('the executable imports into medusa.db here, whatever NODE_ENV is, and queries it', async () => {
  const options = { cwd: folder.path, env: { NODE_ENV: 'production' } };
  expect(await startMedusa(['import', BOOKS], options).ended).toEqual({
    code: 0,
    stdout: 'Imported 8 rows into new table books\n',
    stderr: '',
  });
  expect(readdirSync(folder.path)).toContain('medusa.db');
  const sql = 'select title, shelf from books where year = 1815';
  expect((await startMedusa(['query', sql, '--format', 'csv'], options).ended).stdout).toBe('title,shelf\nEmma,0042\n');
});

test('--db comes before MEDUSA_DB', async () => {
  const [named, fallback] = [join(folder.path, 'named.db'), join(folder.path, 'fallback.db')];
  await medusa(['import', BOOKS, '--db', named], { env: { MEDUSA_DB: fallback } });
  expect([existsSync(named), existsSync(fallback)]).toEqual([true, false]);
  await medusa(['import', BOOKS], { env: { MEDUSA_DB: fallback } });
  expect(existsSync(fallback)).toBe(true);
});

test.each(COMMANDS.map(({ name }) => name))('%s has help with an example', async (name) => {
  expect((await medusa(['--help'])).stdout).toContain(`  ${name} `);
  for (const args of [
    [name, '--help'],
    ['help', name],
  ]) {
    expect(await medusa(args)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(`Examples?:\n  medusa ${name}`),
    });
  }
});

test.each([
  [['--help'], /node_modules|packages.(?!cli)/],
  [['cache', '--help'], /knex|csv-parse|flex-model|sharp/],
  [['query', '--help'], /csv-parse|flex-model|cache-file|sharp/],
  [['import', '--help'], /cache-file|sharp|cli-table3/],
])('%j loads only what it uses', async (args, unwanted) => {
  const output = await runScript(
    `await require('@medusa/cli').run(input); console.log(JSON.stringify(Object.keys(require.cache)));`,
    { input: args },
  );
  const loaded = JSON.parse(output.trimEnd().split('\n').at(-1));
  expect(loaded.join()).toContain('terminal.js');
  expect(loaded.filter((path) => unwanted.test(path))).toEqual([]);
});

test.each([
  [['query', 'select 1']],
  [['query', 'delete from t']],
  [['export', 't']],
  [['schema']],
  [['cache', 'clear', '--cache', 'storage:db']],
  [['import', 'no-such-file.csv']],
  [['import', '-']],
])('%j fails with one message, and creates no database', async (args) => {
  const url = join(folder.path, 'absent.db');
  const { code, stdout, stderr } = await medusa([...args, '--db', url], { stdin: 'a\n1' });
  expect([code, stdout, existsSync(url)]).toEqual([1, '', false]);
  expect(stderr).toMatch(/^error: .*(absent\.db|no such file|--table).*\n$/);
});

test('a mistyped command or option gets a suggestion', async () => {
  expect(await medusa(['improt'])).toMatchObject({ code: 1, stderr: expect.stringContaining('Did you mean import?') });
  expect(await medusa(['import', 'a', '--upsrt'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--upsert'),
  });
});

test('--db may stand before the command', async () => {
  const args = [
    '--db',
    'sqlite::memory:',
    '--driver=better-sqlite3',
    'query',
    '--format',
    'csv',
    '--',
    '-- sum\nselect 2 as n',
  ];
  expect(await medusa(args)).toEqual({ code: 0, stdout: 'n\n2\n', stderr: '' });
});

test.each(['postgres://ada:secret@localhost/app', '--bd=postgres://ada:secret@localhost/app'])(
  'a misplaced %s is echoed without its password',
  async (misplaced) => {
    expect((await medusa(['import', BOOKS, misplaced])).stderr).toContain('postgres://ada:***@localhost');
  },
);

test('a hidden write needs --write', async () => {
  const database = using({ url: join(folder.path, 'write.db') });
  await database.succeed('import', BOOKS);
  const sql = 'with old as (select 1800 as y) delete from books where year < (select y from old)';
  expect((await database.attempt('query', sql)).stderr).toContain('add --write');
  await database.succeed('query', sql, '--write');
  expect(await database.rows('books')).toHaveLength(7);
});

test('a terminal gets a progress bar, on standard error', async () => {
  const { stdout, stderr } = await medusa(['import', BOOKS, '--db', join(folder.path, 'bar.db')], { isTTY: true });
  expect(stderr).toMatch(/% Reading .*% Storing 8 rows/s);
  expect(stdout).toBe('Imported 8 rows into new table books\n');
});

test('a reader that leaves early is no error', async () => {
  const endless = 'with recursive n(i) as (select 1 union all select i + 1 from n) select i from n';
  const database = using({ url: join(folder.path, 'pipe.db') });
  await database.succeed('query', 'create table t (a)');
  const { child, ended } = startMedusa(['query', endless, ...database.flags]);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});
