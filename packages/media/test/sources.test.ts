import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { text, useLibrary } from './support/library';

const env = useLibrary();
let library;
beforeEach(async () => void (library = await env.open()));

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');

test.each([
  ['a progress listener', (stream, see) => stream.on('data', see)],
  [
    'a slow pipe',
    (stream, see) => stream.pipe(new Writable({ write: (chunk, _, done) => void setImmediate(done, see(chunk)) })),
  ],
])('a stream with %s is stored whole', async (_name, watch) => {
  const content = randomBytes(300_000);
  mkdirSync(env.folder);
  writeFileSync(join(env.folder, 'source'), content);
  const item = await library.add(text('old'));
  for (const store of [(stream) => library.add(stream), (stream) => library.replace(item.id, stream)]) {
    for (const open of [() => createReadStream(join(env.folder, 'source')), () => Readable.from([content])]) {
      const [stream, seen] = [open(), []];
      const watcher = watch(stream, (chunk) => void seen.push(chunk));
      const watched = once(watcher, watcher === stream ? 'end' : 'finish');
      expect((await store(stream)).md5).toBe(md5(content));
      await watched;
      expect(md5(Buffer.concat(seen))).toBe(md5(content));
    }
  }
});

test.each([
  ['Node.js', () => Readable.from([text('precious')])],
  ['web', () => new Blob(['precious']).stream()],
])('a %s stream that is used up does not pass for an empty file', async (_name, open) => {
  const stream = open();
  const item = await library.add(stream);
  for (const store of [() => library.add(stream), () => library.replace(item, stream)]) {
    await expect(store()).rejects.toMatchObject({
      code: 'MEDIA_SOURCE_FAILED',
      message: expect.stringContaining('already'),
    });
  }
  expect(String(await buffer(await library.read(item.id)))).toBe('precious');
});

test('a stream whose start has gone to another listener is refused', async () => {
  const stream = new PassThrough().on('data', () => undefined);
  const flowed = once(stream, 'data');
  stream.write('start');
  await flowed;
  await expect(library.add(stream.end('end'))).rejects.toMatchObject({ code: 'MEDIA_SOURCE_FAILED' });
  await env.expectNothingStored();
});

test('an empty stream, and one that was peeked at and put back, are stored', async () => {
  expect((await library.add(Readable.from([]))).size).toBe(0);
  const stream = new PassThrough().end('whole');
  await once(stream, 'readable');
  stream.unshift(stream.read(2));
  expect((await library.add(stream)).md5).toBe(md5('whole'));
});

test('a web stream that is refused unread is cancelled', async () => {
  let isCancelled = false;
  const stream = new ReadableStream({ cancel: () => void (isCancelled = true) });
  await expect(library.add(stream, { title: '' })).rejects.toThrow('title');
  expect(isCancelled).toBe(true);
});
