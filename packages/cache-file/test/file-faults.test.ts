import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { describeWithSmallDisk, runScript, startScript } from '@medusa/testing';
import { FileCache } from '../src';
import { filesUnder, hasCode, useFolders } from './helpers';

const folder = useFolders();
const OPEN = `const cache = new (require('@medusa/cache-file').FileCache)(input.root);`;
const temporaryFiles = (root) => filesUnder(root).filter((name) => name.endsWith('.tmp'));
const descriptors = () => fs.readdirSync('/dev/fd').length;
const closed = (stream) => stream.closed || new Promise((resolve) => stream.on('close', resolve));

// Each entry repeats one byte, and that byte gives its length, so any mixture or part of one shows.
const REWRITE_FOR_EVER = `${OPEN}
  for (let round = 0; ; round++) {
    const byte = 1 + ((round * 7 + input.offset) % 40);
    await cache.put('pages', 'contested', Buffer.alloc(byte * 5000, byte));
    if (round === 0) console.log('writing');
  }`;
const isWhole = (data) => data !== undefined && data.length > 0 && data.equals(Buffer.alloc(data[0] * 5000, data[0]));

test('a reader sees whole entries while other processes write, and after they are killed', async () => {
  const root = folder();
  const cache = new FileCache(root);
  const writers = [0, 1, 2].map((offset) => startScript(REWRITE_FOR_EVER, { input: { root, offset } }));
  try {
    await Promise.all(writers.map(({ child }) => once(child.stdout, 'data')));
    const seen = new Set();
    for (let round = 0; round < 200 || seen.size < 10; round++) {
      const data = await cache.get('pages', 'contested');
      const streamed = await buffer(await cache.getStream('pages', 'contested'));
      expect([isWhole(data), isWhole(streamed)]).toEqual([true, true]);
      seen.add(data[0]);
    }
  } finally {
    for (const { child } of writers) child.kill('SIGKILL');
  }
  for (const { ended } of writers) expect(await ended).toMatchObject({ signal: 'SIGKILL', stderr: '' });
  expect(isWhole(await cache.get('pages', 'contested'))).toBe(true);
});

test('a writer killed mid-write leaves the old entry, and a file that prune takes once it is stale', async () => {
  const root = folder();
  const cache = new FileCache(root);
  await cache.put('pages', 'a', 'old');
  const { ended } = startScript(
    `${OPEN} (await cache.putStream('pages', 'a')).write(Buffer.alloc(1e6), () => process.kill(process.pid, 'SIGKILL'));`,
    { input: { root } },
  );
  expect((await ended).signal).toBe('SIGKILL');
  await cache.prune();
  expect(temporaryFiles(root)).toHaveLength(1);
  fs.utimesSync(join(root, temporaryFiles(root)[0]), Date.now() / 1000 - 3700, Date.now() / 1000 - 3700);
  await cache.prune();
  expect([temporaryFiles(root), String(await cache.get('pages', 'a'))]).toEqual([[], 'old']);
});

const flip = (file, at) => file.fill(file[at] ^ 1, at, at + 1);

describe.each([100, 300_000])('a damaged entry of %i bytes', (size) => {
  test.each([
    ['emptied', (file) => file.subarray(0, 0)],
    ['cut in its header', (file) => file.subarray(0, 10)],
    ['cut after its header', (file) => file.subarray(0, 24)],
    ['one byte short', (file) => file.subarray(0, -1)],
    ['one byte long', (file) => Buffer.concat([file, Buffer.from('x')])],
    ['altered in its data', (file) => flip(file, file.length - 1)],
    ['altered in its checksum', (file) => flip(file, 8)],
  ])('%s is a miss for get and an error for getStream, and the next put works', async (_name, damage) => {
    const cache = new FileCache(folder());
    await cache.put('pages', 'a', randomBytes(size));
    const path = await cache.targetFile('pages', 'a');
    fs.writeFileSync(path, damage(fs.readFileSync(path)));
    expect(await cache.get('pages', 'a')).toBeUndefined();
    let received = 0;
    const stream = (await cache.getStream('pages', 'a')).on('data', (chunk) => (received += chunk.length));
    await expect(once(stream, 'end')).rejects.toEqual(hasCode('CACHE_ENTRY_DAMAGED'));
    expect(received).toBeLessThan(size);
    expect(await cache.exists('pages', 'a')).toBe(false);
    await cache.put('pages', 'a', 'new');
    expect(String(await cache.get('pages', 'a'))).toBe('new');
  });
});

test('an open stream gives the old entry to its end when the entry is replaced', async () => {
  const cache = new FileCache(folder());
  const old = randomBytes(500_000);
  await cache.put('pages', 'a', old);
  const stream = await cache.getStream('pages', 'a');
  await cache.put('pages', 'a', 'new');
  expect((await buffer(stream)).equals(old)).toBe(true);
});

test('streams that fail or are abandoned leave no file or descriptor', async () => {
  const cache = new FileCache(folder());
  await cache.put('pages', 'a', Buffer.alloc(1e6, 1));
  const [files, open] = [filesUnder(cache.path), descriptors()];
  async function* failing() {
    yield Buffer.alloc(2e6);
    throw new Error('The source broke');
  }
  const piped = await cache.putStream('pages', 'a');
  await expect(pipeline(failing, piped)).rejects.toThrow('The source broke');
  await closed(piped);
  for (const begin of [() => {}, (stream) => stream.write(Buffer.alloc(4e6)), (stream) => stream.end('whole')]) {
    const stream = await cache.putStream('pages', 'a');
    begin(stream);
    await closed(stream.destroy());
  }
  await closed((await cache.getStream('pages', 'a')).destroy());
  const reading = await cache.getStream('pages', 'a');
  await once(reading, 'data');
  await closed(reading.destroy());
  expect([filesUnder(cache.path), descriptors()]).toEqual([files, open]);
  expect((await cache.get('pages', 'a')).equals(Buffer.alloc(1e6, 1))).toBe(true);
});

describeWithSmallDisk('a full disk', (mount) => {
  test.each([
    ['a small put', (cache) => cache.put('pages', 'a', Buffer.alloc(9000)), true],
    ['a large put', (cache) => cache.put('pages', 'a', Buffer.alloc(2e6)), false],
    [
      'a stream',
      async (cache) => pipeline(Array(40).fill(Buffer.alloc(5e4)), await cache.putStream('pages', 'a')),
      false,
    ],
    ['a put under a long key', (cache) => cache.put('pages', 'k'.repeat(500), 'x'), true],
  ])('rejects %s and keeps the old entry, with nothing left behind', async (_name, write, fillFirst) => {
    const disk = mount(1 << 20);
    const cache = new FileCache(join(disk.path, 'cache'));
    await cache.put('pages', 'a', 'old');
    if (fillFirst) disk.fill();
    const [files, open] = [filesUnder(cache.path), descriptors()];
    await expect(write(cache)).rejects.toMatchObject({
      code: 'CACHE_FAILED',
      message: expect.stringMatching(/no space left.*prune/),
      cause: { code: 'ENOSPC' },
    });
    expect([filesUnder(cache.path), descriptors()]).toEqual([files, open]);
    expect(String(await cache.get('pages', 'a'))).toBe('old');
    disk.fill();
    expect((await cache.prune({ maxBytes: 0 })).entries).toBe(1);
    await cache.put('pages', 'a', 'new');
  });
});

test('a permission error is an error, not a miss', async () => {
  const root = folder();
  const cache = new FileCache(root);
  await cache.put('pages', 'a', 'x');
  const locked = dirname(await cache.targetFile('pages', 'a'));
  fs.chmodSync(root, 0o755);
  fs.chmodSync(locked, 0);
  const methods = ['get', 'exists', 'getStream', 'putVar', 'putStream', 'remove', 'keys', 'clear', 'stats'];
  const output = await runScript(
    `${OPEN}
    // Permissions do not bind root.
    if (process.getuid() === 0) process.setuid(65534);
    const report = (error) => console.log(error.code, error.cause.code);
    for (const method of input.methods) await cache[method]('pages', 'a').catch(report);
    await cache.targetFile('pages', 'a', true).catch(report);`,
    { input: { root, methods } },
  ).finally(() => fs.chmodSync(locked, 0o755));
  expect(output.trim().split('\n')).toEqual([...methods.map(() => 'CACHE_FAILED EACCES'), 'INVALID_ARGUMENT EACCES']);
});

test('a file in the place of the root is an error, and a deleted root is made again', async () => {
  const root = join(folder(), 'cache');
  const cache = new FileCache(root);
  fs.writeFileSync(root, 'mine');
  await expect(cache.get('pages', 'a')).rejects.toThrow(/A file stands where/);
  for (const round of ['first', 'second']) {
    fs.rmSync(root, { recursive: true });
    await cache.put('pages', 'a', round);
    expect(filesUnder(root)).toEqual(['medusa-cache/format', expect.any(String)]);
  }
});

test('get refuses an entry past 2 GiB, and names getStream', async () => {
  const cache = new FileCache(folder());
  await cache.put('pages', 'a', 'x');
  fs.truncateSync(await cache.targetFile('pages', 'a'), 2 ** 31 + 24);
  await expect(cache.get('pages', 'a')).rejects.toThrow(/past the limit.*getStream/);
});
