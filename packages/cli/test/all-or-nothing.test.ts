import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from '@medusa/storage';
import { describeEachDatabase, describeWithSmallDisk, startScript } from '@medusa/testing';
import { BIN, scratch, startMedusa, using } from './support';

const { file, path } = scratch();

const rowsFrom = (first: number, count: number, text = 'x') =>
  `id,n\n${Array.from({ length: count }, (_, at) => `${first + at},${text}\n`).join('')}`;

describeEachDatabase('a failed import', (target, open) => {
  let url: string;
  let database: ReturnType<typeof using>;
  let before: unknown;
  const state = async () => [await database.json('schema'), await database.rows('kept')];

  beforeAll(async () => {
    ({ url } = await open());
    database = using({ url, options: target.options });
    await database.succeed('import', file('kept.csv', 'id,n\n1,5\n4500,6'));
    before = await state();
  });
  afterEach(async () => expect(await state()).toEqual(before));

  test('stores nothing from a good file when a later one is malformed', async () => {
    const { code, stderr } = await database.attempt('import', file('good.csv', 'a\n1'), file('kept.csv', 'id,n\n2,"3'));
    expect(code).toBe(1);
    expect(stderr).toMatch(/kept.csv, line 2: a quote is opened/);
  });

  test('takes back earlier batches and new tables when a key is taken', async () => {
    const { stderr } = await database.attempt(
      'import',
      file('good.csv', 'a\n1'),
      file('kept.csv', rowsFrom(2, 5000, '7')),
    );
    expect(stderr).toMatch(/kept.csv, line 4500: table "kept" already has a row whose "id" is "4500".*--upsert/);
  });

  test.each([
    ['kept.csv', 'id,n,extra\n2,text,1\n1,text,1', /line 3: .*already has/],
    ['kept.jsonl', '{"id":2,"n":"text"}\n{"id":3,"extra":"\\ud800"}', /line 2: .*surrogate/],
  ])('neither adds nor widens a column for %s', async (name, content, message) => {
    expect((await database.attempt('import', file(name, content))).stderr).toMatch(message);
  });

  /** Runs the real command, which sends itself the signal once its third insert has been made. */
  const interrupted = (signal: string, files: string[]) =>
    startScript(
      `const storage = require('@medusa/storage');
      const waiting = setInterval(() => {
        let inserts = 0;
        storage.findStorage()?.on('query', ({ sql }) => {
          if (/^insert into .(kept|fresh)/.test(sql) && ++inserts === 3) process.kill(process.pid, input.signal);
        }) && clearInterval(waiting);
      }).unref();
      process.argv = ['node', 'medusa', ...input.args];
      require(input.bin);`,
      { input: { signal, bin: BIN, args: ['import', ...files, ...database.flags] } },
    ).ended;

  test('is undone after Ctrl-C', async () => {
    const files = [file('fresh.csv', 'a\n1'), file('kept.csv', rowsFrom(5000, 30_000, '7'))];
    expect(await interrupted('SIGINT', files)).toMatchObject({
      code: 130,
      stdout: '',
      stderr: 'error: Interrupted by SIGINT. No rows were stored.\n',
    });
  });

  test('stores no row when it is killed', async () => {
    expect((await interrupted('SIGKILL', [file('kept.csv', rowsFrom(5000, 30_000, '7'))])).signal).toBe('SIGKILL');
    // Whoever writes next clears away what the killed process left.
    await (await connect(url, target.options)).close();
  });
});

test('an import that waits for standard input can be stopped, and creates nothing', async () => {
  const { child, ended } = startMedusa(['import', '-', '--table', 't', '--db', join(path, 'never.db')]);
  // More than a pipe holds, so the write ends only once the command is reading.
  await new Promise((resolve) => child.stdin.write(rowsFrom(1, 100_000), resolve));
  child.kill('SIGTERM');
  expect(await ended).toMatchObject({ code: 143, stderr: expect.stringContaining('No rows were stored') });
  expect(readdirSync(path)).not.toContain('never.db');
});

describeWithSmallDisk('an import that runs out of disk', (mount) => {
  test.each(['sqlite3', 'better-sqlite3'])('leaves a database on %s as it was', async (driver) => {
    const database = using({ url: join(mount(1024 * 1024).path, 'small.db'), options: { driver } });
    await database.succeed('import', file('kept.csv', 'id,n\n1,a'));
    const files = [file('fresh.csv', 'a\n1'), file('kept.csv', rowsFrom(2, 5000, 'x'.repeat(500)))];
    expect(await database.attempt('import', ...files)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/disk is full.* No rows were stored/),
    });
    expect([await database.tableNames(), await database.rows('kept')]).toEqual([['kept'], [{ id: 1, n: 'a' }]]);
  });

  test('says so when it is the temporary folder, and leaves no file there', async () => {
    const disk = mount(256 * 1024);
    const args = ['import', file('large.csv', rowsFrom(1, 10_000, 'x'.repeat(1000))), '--db', join(path, 'large.db')];
    const { code, stderr } = await startMedusa(args, { env: { TMPDIR: disk.path } }).ended;
    expect([code, readdirSync(disk.path)]).toEqual([1, []]);
    expect(stderr).toMatch(/ENOSPC.*TMPDIR/);
  });
});
