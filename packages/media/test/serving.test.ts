import { readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startS3 } from '@medusa/testing';
import fc from 'fast-check';
import { allowAll, text, useLibrary } from './support/library';
import { png, quarters } from './support/pictures';
import { bytesOf, send } from './support/requests';

const env = useLibrary();
let s3;
beforeAll(async () => void (s3 = await startS3()));
afterAll(() => s3.stop());

const headersOf = (response) => Object.fromEntries(response.headers);

describe.each(['a folder', 'S3'])('files in %s', (disk) => {
  let library, digits;
  beforeEach(async () => {
    library = await env.open(disk === 'S3' ? { root: s3.url(env.folder.slice(1)) } : {});
    digits = await library.add(text('0123456789'), { name: 'digits.txt' });
  });

  test('are served with long caching, and HEAD has the same headers', async () => {
    const [get, head] = [
      await send(library, digits.createUrl()),
      await send(library, digits.createUrl(), { method: 'HEAD' }),
    ];
    expect(headersOf(get)).toEqual({
      'accept-ranges': 'bytes',
      'cache-control': 'public, max-age=31536000, immutable',
      'content-disposition': 'inline; filename="digits.txt"',
      'content-length': '10',
      'content-type': 'text/plain; charset=utf-8',
      etag: expect.stringMatching(/^"\w+"$/),
      'x-content-type-options': 'nosniff',
    });
    expect([await get.text(), head.body, headersOf(head)]).toEqual(['0123456789', null, headersOf(get)]);
  });

  test.each([
    ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
    ['bytes=7-', 206, '789', 'bytes 7-9/10'],
    ['bytes=-2', 206, '89', 'bytes 8-9/10'],
    ['bytes=-500', 206, '0123456789', 'bytes 0-9/10'],
    ['bytes=9-99999999999999999999', 206, '9', 'bytes 9-9/10'],
    ['bytes=10-', 416, '', 'bytes */10'],
    ['bytes=-0', 416, '', 'bytes */10'],
    ...['bytes=0-1,4-5', 'bytes=5-2', 'bytes=-', 'lines=1-2'].map((range) => [range, 200, '0123456789', null]),
  ])('answer %s with %d', async (range, status, body, contentRange) => {
    const response = await send(library, digits.createUrl(), { headers: { range } });
    expect([response.status, await response.text(), response.headers.get('content-range')]).toEqual([
      status,
      body,
      contentRange,
    ]);
  });

  test('are stored once, rendered, verified and removed', async () => {
    const [photo, twin, empty] = [
      await library.add(await png('blue')),
      await library.add(await png('blue')),
      await library.add(text('')),
    ];
    expect(twin.path).toBe(photo.path);
    expect(await quarters(await bytesOf(await send(library, photo.createUrl('thumb'))))).toContain('blue');
    expect(await (await send(library, empty.createUrl())).text()).toBe('');
    expect(await library.verify({ deep: true })).toMatchObject({ ok: true, checked: 4, leftOver: [] });
    for (const item of [photo, twin, empty]) await library.remove(item);
    expect(await library.verify()).toMatchObject({ ok: true, checked: 1, leftOver: [] });
    expect((await send(library, photo.createUrl('thumb'))).status).toBe(404);
  });
});

test('a file on its way to S3 waits where only its owner can read it', async () => {
  const library = await env.open({ root: s3.url('private') });
  const [{ value: mark }] = await env.storage.query(`select value from medusa_media_setting where name = 'library'`);
  const waiting = () => readdirSync(tmpdir()).filter((name) => name.startsWith(`${mark}-`));
  let modes;
  async function* source() {
    modes = waiting().map((name) => statSync(join(tmpdir(), name)).mode & 0o777);
    yield text('private');
  }
  await library.add(source());
  expect([modes, waiting()]).toEqual([[0o600], []]);
});

test('ETag gives 304 and guards a range, until the content changes', async () => {
  const library = await env.open();
  const item = await library.add(text('first'));
  const url = item.createUrl();
  const { etag } = headersOf(await send(library, url, { method: 'HEAD' }));
  const answer = async (headers) => {
    const response = await send(library, url, { headers });
    return [response.status, await response.text(), response.headers.get('cache-control').includes('immutable')];
  };
  for (const tags of [etag, `"other", W/${etag}`, '*'])
    expect(await answer({ 'if-none-match': tags })).toEqual([304, '', true]);
  expect(await answer({ 'if-range': etag, range: 'bytes=1-' })).toEqual([206, 'irst', true]);
  await library.replace(item, text('second'));
  expect(await answer({ 'if-none-match': etag })).toEqual([200, 'second', false]);
  expect(await answer({ 'if-range': etag, range: 'bytes=1-' })).toEqual([200, 'second', false]);
});

test('presets take ranges and have their own ETag, and one can be a download', async () => {
  const library = await env.open();
  const photo = await library.add(await png(), { name: 'red.png' });
  const thumb = await send(library, photo.createUrl('thumb'), { headers: { range: 'bytes=0-3' } });
  const download = await send(library, photo.createUrl('download'), { method: 'HEAD' });
  expect([await thumb.text(), thumb.headers.get('content-type')]).toEqual(['RIFF', 'image/webp']);
  expect(download.headers.get('content-disposition')).toBe('attachment; filename="red.png"');
  expect(download.headers.get('etag')).not.toBe(thumb.headers.get('etag'));
});

test('shared caches keep nothing that authorize allowed, and no cache keeps a file past its end', async () => {
  const library = await env.open({ authorize: allowAll });
  const item = await library.add(text('x'), { meta: { end: new Date(Date.now() + 3_600_000) } });
  const { headers } = await send(library, item.createUrl(), { method: 'HEAD' });
  expect(headers.get('cache-control')).toMatch(/^private, max-age=3[0-6]\d\d, immutable$/);
});

test.each([
  ['<!doctype html><script>alert(1)</script>', 'application/octet-stream'],
  ['<?xml version="1.0"?><x/>', 'application/octet-stream'],
  ['<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>', 'image/svg+xml'],
])('%s is a sandboxed download', async (content, type) => {
  const library = await env.open();
  const item = await library.add(text(content), { name: 'photo.png' });
  expect(headersOf(await send(library, item.createUrl(), { method: 'HEAD' }))).toMatchObject({
    'content-type': type,
    'content-disposition': expect.stringMatching(/^attachment/),
    'content-security-policy': expect.stringMatching(/^sandbox; default-src 'none'/),
  });
});

test('any name gives a URL that works and a header that stays one value', async () => {
  const library = await env.open();
  const pieces = fc.constantFrom(
    '猫',
    '"',
    '\r\n',
    '\\',
    '/',
    '..',
    '.',
    '%2e',
    '%',
    '?',
    '#',
    ';',
    ' ',
    '\0',
    '\ud800',
    '\u202e',
    'a',
  );
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: pieces }), async (name) => {
      const item = await library.add(text('x'), { name });
      const response = await send(library, item.createUrl());
      expect(await response.text()).toBe('x');
      expect(response.headers.get('content-disposition')).toMatch(
        /^inline; filename="[^"\\/%]+"(; filename\*=UTF-8''[\w%.!~-]+)?$/,
      );
    }),
    { numRuns: 50 },
  );
  const cat = await library.add(text('x'), { name: '猫 #2 50%.png' });
  const { headers } = await send(library, cat.createUrl(), { method: 'HEAD' });
  expect(decodeURIComponent(headers.get('content-disposition').split("''")[1])).toBe('猫 #2 50%.png');
});

test('a file that is lost is a server error, which tells the log and not the visitor', async () => {
  const library = await env.open();
  const item = await library.add(await png());
  rmSync(join(env.root, item.path));
  for (const url of [item.createUrl(), item.createUrl('thumb')]) {
    const response = await send(library, url);
    expect(response.status).toBe(500);
    expect(await response.text()).not.toContain(env.root);
    expect(env.errors.splice(0)).toMatchObject([{ code: 'MEDIA_FILE_MISSING' }]);
  }
});

test('other addresses and methods are refused', async () => {
  const library = await env.open({ authorize: allowAll });
  for (const path of [
    '/',
    '/mediax/',
    '/media/files/x/y/z',
    '/media/files/999999999999999/y/z',
    '/media/assets/..%2Findex.js',
  ]) {
    expect([path, (await send(library, path)).status]).toEqual([path, 404]);
  }
  const response = await send(library, '/media/api/items', { method: 'PUT' });
  expect([response.status, response.headers.get('allow')]).toEqual([405, 'GET, HEAD, POST']);
});
