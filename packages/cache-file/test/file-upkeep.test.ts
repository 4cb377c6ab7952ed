import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { finished } from 'node:stream/promises';
import { startScript } from '@medusa/testing';
import { FileCache } from '../src';
import { filesUnder, useClock, useFolders } from './helpers';

const folder = useFolders();
const passTime = useClock();
const HEX = '0123456789abcdef';
const LONG = 'k'.repeat(500);

describe.each([
  ['clear', (cache) => cache.clear()],
  ['prune', (cache) => cache.setVersionID(99).prune({ maxBytes: 0 })],
])('%s', (_name, empty) => {
  test('never deletes a file that the cache did not write', async () => {
    const [root, elsewhere] = [folder(), folder()];
    const cache = new FileCache(root);
    await cache.put('pages', HEX, 'x');
    const entry = await cache.targetFile('pages', HEX);
    const pages = 'medusa-cache/v0.0.0/pages';
    const foreign = {
      'notes.txt': 'mine',
      [`pages/${HEX}`]: fs.readFileSync(entry),
      [`medusa-cache/backup/pages/${HEX}`]: fs.readFileSync(entry),
      [`${pages}/${HEX}.bak`]: fs.readFileSync(entry),
      [`${pages}/saved/${HEX}`]: fs.readFileSync(entry),
      [`${pages}/ff/${HEX}`]: fs.readFileSync(entry),
      [`${pages}/${'a'.repeat(32)}`]: 'A file of mine that is named after a hash.',
      [`${pages}/${'b'.repeat(32)}`]: '',
      [`${pages}/${'c'.repeat(32)}`]: Buffer.alloc(100),
      [`${pages}/${'d'.repeat(64)}.key`]: 'my key',
      [`${pages}/${'e'.repeat(24)}-report`]: 'A report of mine, longer than a header.',
      [`${pages}/upload.tmp`]: 'mine',
      'medusa-cache/README': 'mine',
    };
    for (const [name, content] of Object.entries(foreign)) {
      fs.mkdirSync(dirname(join(root, name)), { recursive: true });
      fs.writeFileSync(join(root, name), content);
    }
    fs.mkdirSync(join(root, 'empty'));
    fs.copyFileSync(entry, join(elsewhere, HEX));
    fs.symlinkSync(elsewhere, join(root, 'medusa-cache/v0.0.0/linked'));
    fs.symlinkSync(join(elsewhere, HEX), join(root, pages, 'f'.repeat(32)));
    const before = filesUnder(root);
    passTime(10_000);
    expect(await empty(cache)).toEqual({ entries: 1, bytes: 1 });
    expect(filesUnder(root)).toEqual(before.filter((name) => name !== `${pages}/${HEX}`));
    expect([fs.existsSync(join(root, 'empty')), filesUnder(elsewhere)]).toEqual([true, [HEX]]);
  });

  test('removes key files, empty folders, and its own files when they are cut short or copied', async () => {
    const cache = new FileCache({ path: folder(), 'sub-level': 3 });
    const [orphan, cut] = [`${LONG}!`, 'f'.repeat(20)];
    for (const key of [HEX, LONG, orphan, 'emptied', cut]) await cache.put('pages', key, 'some data');
    fs.utimesSync(await cache.targetFile('pages', HEX), 5, 5);
    fs.rmSync(await cache.targetFile('pages', orphan));
    fs.truncateSync(await cache.targetFile('pages', 'emptied'));
    const { mtime } = fs.statSync(await cache.targetFile('pages', cut));
    fs.truncateSync(await cache.targetFile('pages', cut), 26);
    fs.utimesSync(await cache.targetFile('pages', cut), mtime, mtime);
    passTime(3700);
    await empty(cache);
    expect(fs.readdirSync(join(cache.path, 'medusa-cache'))).toEqual(['format']);
  });

  test('lets a stream that is being written finish', async () => {
    const root = folder();
    const cache = new FileCache(root);
    const stream = await cache.putStream('pages', LONG);
    stream.write('first, ');
    await empty(new FileCache(root));
    await finished(stream.end('second'));
    expect([String(await cache.get('pages', LONG)), await cache.keys('pages')]).toEqual(['first, second', [LONG]]);
  });
});

test('a cache that was given no version prunes none', async () => {
  const root = folder();
  for (const version of ['0.0-dev', '1.0', '2.0'])
    await new FileCache(root).setVersionID(version).put('pages', 'a', 'x');
  expect((await new FileCache(root).prune()).entries).toBe(0);
});

test('writers never fail while another process prunes their folders away', async () => {
  const location = { path: folder(), 'sub-level': 3, 'sub-chars': 1 };
  const cache = new FileCache(location);
  const { child, ended } = startScript(
    `const cache = new (require('@medusa/cache-file').FileCache)(input);
    for (;;) if ((await cache.prune({ maxBytes: 0 })).entries > 0) console.log('pruned');`,
    { input: location },
  );
  let prunes = 0;
  child.stdout.on('data', () => prunes++);
  try {
    for (let round = 0; (round < 1500 || prunes < 20) && child.exitCode === null; round++) {
      const key = round % 3 ? HEX : `${LONG}${round % 2}`;
      await cache.put('pages', key, randomBytes(round % 50 ? 10 : 70_000));
      if (round % 2) await cache.remove('pages', key);
    }
  } finally {
    child.kill('SIGKILL');
  }
  expect(await ended).toMatchObject({ signal: 'SIGKILL', stderr: '' });
});

test('hundreds of calls at once, and prune, stay within 128 descriptors', async () => {
  const program = `(async () => {
    const cache = new (require('@medusa/cache-file').FileCache)({ path: process.argv[1], 'sub-level': 2 });
    const keys = Array.from({ length: 600 }, (_, index) => 'key' + index);
    await Promise.all(keys.map((key, index) => cache.put('pages', key, Buffer.alloc(index % 2 ? 10 : 70000))));
    const found = await Promise.all(keys.map((key) => cache.get('pages', key)));
    console.log(found.filter(Boolean).length, (await cache.prune({ maxBytes: 0 })).entries);
  })()`;
  const limited = ['-c', 'ulimit -n 128 && exec "$@"', 'sh', process.execPath, '-e', program, folder()];
  expect(spawnSync('sh', limited, { encoding: 'utf8' })).toMatchObject({ stderr: '', stdout: '600 600\n' });
});
