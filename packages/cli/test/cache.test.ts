import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FileCache, openCache } from '@medusa/cache-file';
import { connect } from '@medusa/storage';
import { medusa, scratch } from './support';

const folder = scratch();

test('stats, prune and clear work on a folder, and leave other files alone', async () => {
  const bystander = folder.file('notes.txt', 'mine');
  const cache = new FileCache(folder.path);
  await cache.setVersionID('1.0').put('pages', 'old', 'x');
  await cache.setVersionID('2.0').put('pages', 'a', 'x'.repeat(1000));
  await cache.put('images', 'b', 'x'.repeat(1000));
  await cache.put('images', 'c', 'x'.repeat(1000));
  const say = async (...args: string[]) =>
    (await medusa(['cache', ...args], { env: { MEDUSA_CACHE: folder.path } })).stdout;

  expect(await say('stats')).toBe('4 entries, 3,001 bytes (0 expired)\n');
  expect(await say('prune')).toBe('Removed 0 entries, 0 bytes\n');
  expect(await say('prune', '--app-version', '2.0')).toBe('Removed 1 entry, 1 byte\n');
  expect(await say('clear', 'pages')).toBe('Removed 1 entry, 1,000 bytes\n');
  expect(await say('prune', '--max-bytes', '1.5kB')).toBe('Removed 1 entry, 1,000 bytes\n');
  expect(await say('clear')).toBe('Removed 1 entry, 1,000 bytes\n');
  expect(JSON.parse(await say('stats', '--format', 'json'))).toEqual({ entries: 0, bytes: 0, expired: 0 });
  expect(existsSync(bystander)).toBe(true);
});

test('storage:db is the cache in --db', async () => {
  const url = join(folder.path, 'cache.db');
  const storage = await connect(url);
  await (await openCache('storage:db')).put('pages', 'a', 'abc');
  await storage.close();
  const flags = ['--cache', 'storage:db', '--db', url];
  expect((await medusa(['cache', 'stats', ...flags])).stdout).toBe('1 entry, 3 bytes (0 expired)\n');
  expect((await medusa(['cache', 'clear', ...flags])).stdout).toBe('Removed 1 entry, 3 bytes\n');
});

test.each([
  [['stats'], /--cache or MEDUSA_CACHE/],
  [['stats', '--cache', join(folder.path, 'missing')], /no folder/],
  [['prune', '--cache', folder.path, '--max-bytes', 'lots'], /500MB/],
])('%j is refused', async (args, message) => {
  expect(await medusa(['cache', ...args])).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
});
