// Checks `npm start`. It needs nothing installed, so on a fresh clone the first test covers the whole set-up.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { readManifest } from '../scripts/packages.mjs';
import { scratchFolder } from '../scripts/scratch.mjs';
import { root } from '../scripts/workspace.mjs';
import { BOOKS, BOOKS_CSV } from './support/main-job.mjs';
import { attempt } from './support/processes.mjs';

const database = join(scratchFolder(), 'start.db');
const { version } = readManifest(join(root, 'packages', 'cli'));

const start = (args, options) => attempt('npm', ['start', '--', ...args], { cwd: root, ...options });

async function succeed(args, options) {
  const { code, stdout, stderr } = await start(args, options);
  assert.equal(code, 0, stderr);
  return stdout;
}

test("sets itself up, and prints only the command's output", async () => {
  assert.equal(await succeed(['--version'], { seconds: 1800 }), `${version}\n`);
});

test('does no set-up the second time', async () => {
  assert.deepEqual(await start(['--version']), { code: 0, stdout: `${version}\n`, stderr: '' });
});

test('passes standard input through', async () => {
  await succeed(['import', '-', '--table', 'piped', '--db', database], { input: BOOKS_CSV });
  assert.deepEqual(JSON.parse(await succeed(['export', 'piped', '--format', 'json', '--db', database])), BOOKS);
});

test('passes a failure through', async () => {
  const { code, stdout, stderr } = await start(['import', 'no-such-file.csv', '--db', database]);
  assert.deepEqual({ code, stdout }, { code: 1, stdout: '' });
  assert.match(stderr, /no-such-file\.csv/);
});

for (const [folder, path] of [
  ['docs', '../examples/books.csv'],
  ['examples', 'books.csv'],
]) {
  test(`reads paths from where the user stands, in ${folder}/`, async () => {
    const cwd = join(root, folder);
    await succeed(['import', path, '--table', folder, '--db', database], { cwd });
    const rows = JSON.parse(await succeed(['export', folder, '--format', 'json', '--db', database], { cwd }));
    assert.ok(rows.some(({ title }) => title === 'Emma'));
  });
}
