import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describeWithSmallDisk, temporaryFolder } from '@medusa/testing';
import fc from 'fast-check';
import { withStagedFile } from '../src/ingest/stage';
import { animation, oriented, png, quadrants } from './support/pictures';

const scratch = temporaryFolder();
const staging = join(scratch.path, 'staging');
afterEach(() => expect(readdirSync(staging)).toEqual([]));
afterAll(scratch.remove);

const stage = (source, rules = {}, folder = staging) =>
  withStagedFile(
    source,
    join(folder, 'file'),
    { maxBytes: 1e7, allowedTypes: undefined, ...rules },
    async (staged) => staged,
  );

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';

test.each([
  ['image/svg+xml', SVG],
  ['image/svg+xml', `\ufeff<?xml version="1.0"?>\n<!-- a > b -->\n<!DOCTYPE svg [<!ENTITY a "b">]>\n${SVG}`],
  ['image/svg+xml', Buffer.from(`\ufeff${SVG}`, 'utf16le')],
  ['text/html', '  <!DOCTYPE html><title>x</title>'],
  ['text/html', '<!-- hi --><script>alert(1)</script>'],
  ['text/html', `<html><body>${SVG}`],
  ['application/xml', '<?xml version="1.0"?><note/>'],
  ['application/pdf', '%PDF-1.4\n1 0 obj\n<<>>\nendobj\n'],
  ['application/gzip', gzipSync('x')],
  ['text/plain', 'name,price\r\n猫,3\r\n'],
  ['text/plain', 'BMW,Audi\n1,2\n'],
  ['text/plain', 'GIF89a is a format'],
  ['text/plain', Buffer.from('\ufeffname\tprice', 'utf16le')],
  ['text/plain', Buffer.from('caf\xe9', 'latin1')],
  ['application/octet-stream', Buffer.from([0, 1, 2, 3])],
  ['application/octet-stream', ''],
])('%s is the type of %j', async (type, content) => {
  expect((await stage(Buffer.from(content))).mimeType).toBe(type);
});

test.each(['jpeg', 'png', 'webp', 'gif', 'avif', 'tiff'])('a %s has its type and size', async (format) => {
  const staged = await stage(await quadrants().toFormat(format).toBuffer());
  expect(staged).toMatchObject({ mimeType: `image/${format}`, info: { width: 120, height: 80 } });
});

test('info is of the upright picture, and of one frame', async () => {
  expect((await stage(await oriented(6))).info).toEqual({ width: 120, height: 80, hasAlpha: false });
  expect((await stage(await animation())).info).toMatchObject({ width: 60, height: 40, frames: 3 });
});

test('any bytes, cut into any chunks, get a type and the right digests', async () => {
  const starts = fc.constantFrom(
    '',
    'PK\x03\x04',
    'ID3',
    'II*\0',
    '\x89PNG\r\n\x1a\n',
    '\xff\xd8\xff',
    '\x1a\x45\xdf\xa3',
    '<!--',
    '<!doctype a [',
  );
  await fc.assert(
    fc.asyncProperty(starts, fc.array(fc.uint8Array({ maxLength: 60 })), async (start, rest) => {
      const chunks = [Buffer.from(start, 'latin1'), ...rest];
      const whole = Buffer.concat(chunks);
      expect(await stage(Readable.from(chunks))).toMatchObject({
        size: whole.length,
        md5: createHash('md5').update(whole).digest('hex'),
        sha256: createHash('sha256').update(whole).digest('hex'),
        mimeType: expect.stringMatching(/^\w+\/[\w.+-]+$/),
      });
    }),
  );
});

test('a path, bytes, a Blob and both kinds of stream give the same file', async () => {
  const bytes = await png();
  const path = join(scratch.path, 'a.png');
  writeFileSync(path, bytes);
  const expected = await stage(bytes);
  for (const make of [
    () => path,
    () => new Uint8Array(bytes),
    () => new Blob([bytes]),
    () => new Blob([bytes]).stream(),
    () => createReadStream(path),
  ]) {
    expect(await stage(make())).toEqual(expected);
  }
});

test('maxBytes is the last size allowed, and an endless source is stopped there', async () => {
  await expect(stage(Buffer.alloc(10), { maxBytes: 10 })).resolves.toMatchObject({ size: 10 });
  await expect(stage(Buffer.alloc(11), { maxBytes: 10 })).rejects.toMatchObject({ code: 'MEDIA_FILE_TOO_LARGE' });
  const endless = new Readable({ read: () => void endless.push(Buffer.alloc(1000)) });
  await expect(stage(endless, { maxBytes: 50_000 })).rejects.toThrow('50000 bytes');
  expect(endless.destroyed).toBe(true);
});

test('allowedTypes takes types and families', async () => {
  await expect(stage(await png(), { allowedTypes: ['image/*'] })).resolves.toBeDefined();
  await expect(stage(await png(), { allowedTypes: ['image/png'] })).resolves.toBeDefined();
  await expect(stage(Buffer.from('<script>'), { allowedTypes: ['image/*'] })).rejects.toThrow(
    'text/html, which is not allowed. Allowed types: image/*',
  );
});

test('a source that fails is named, with its cause', async () => {
  await expect(stage(join(scratch.path, 'absent'))).rejects.toMatchObject({
    code: 'MEDIA_SOURCE_FAILED',
    cause: { code: 'ENOENT' },
  });
  await expect(stage(scratch.path)).rejects.toMatchObject({ code: 'MEDIA_SOURCE_FAILED', cause: { code: 'EISDIR' } });
  for (const wrong of [undefined, 7, {}, Readable.from([{}])])
    await expect(stage(wrong)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

describeWithSmallDisk('a full disk', (mount) => {
  test('is an error, and leaves nothing', async () => {
    const { path } = mount(2 ** 20);
    await expect(stage(Buffer.alloc(2 ** 21), {}, path)).rejects.toMatchObject({
      code: 'MEDIA_DISK_FAILED',
      cause: { code: 'ENOSPC' },
    });
    expect(readdirSync(path)).toEqual([]);
  });
});
