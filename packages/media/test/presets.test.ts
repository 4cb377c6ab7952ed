import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { FileCache, MemoryCache, NullCache } from '@medusa/cache-file';
import sharp from 'sharp';
import { FolderDisk } from '../src/disks/folder-disk';
import { text, useLibrary } from './support/library';
import { oriented, pixel, png, quadrants, quarters, UPRIGHT } from './support/pictures';
import { bytesOf, send } from './support/requests';

const env = useLibrary();
afterEach(() => jest.restoreAllMocks());

/** Each render reads its original once. */
const watchReads = () => jest.spyOn(FolderDisk.prototype, 'read');

test('render gives a preset, and with none the original', async () => {
  const library = await env.open();
  const bytes = await oriented(7);
  const photo = await library.add(bytes);
  const { data, ...facts } = await library.render(photo, 'thumb');
  expect(facts).toEqual({ mimeType: 'image/webp', width: 30, height: 20 });
  expect(await quarters(data)).toEqual(UPRIGHT);
  for (const preset of [undefined, null, 'download']) {
    expect(await library.render(photo.id, preset)).toEqual({
      data: bytes,
      mimeType: 'image/jpeg',
      width: 120,
      height: 80,
    });
  }
});

test.each([
  ['a file cache', () => new FileCache(join(env.folder, 'cache'))],
  ['the default cache', () => undefined],
  ['no cache', () => new NullCache()],
])('twenty requests for a new preset render it once, with %s', async (_name, makeCache) => {
  const library = await env.open({ cache: makeCache() });
  const photo = await library.add(await quadrants(3000, 2000).png().toBuffer());
  const reads = watchReads();
  const renditions = await Promise.all(Array.from({ length: 20 }, () => library.render(photo, 'thumb')));
  expect(new Set(renditions.map(({ data }) => data.toString('hex'))).size).toBe(1);
  expect(reads).toHaveBeenCalledTimes(1);
});

test('a rendition outlives the library, until its preset changes or its content goes', async () => {
  const cache = new FileCache(join(env.folder, 'cache'));
  const first = await env.open({ cache });
  const [second, changed] = [await env.open({ cache }), await env.open({ cache, presets: { thumb: { width: 12 } } })];
  const photo = await first.add(await png());
  const reads = watchReads();
  const answers = await Promise.all(Array.from({ length: 20 }, () => send(first, photo.createUrl('thumb'))));
  expect((await second.render(photo, 'thumb')).data).toEqual(await bytesOf(answers[19]));
  expect(reads).toHaveBeenCalledTimes(1);
  await first.remove(await first.replace(await first.add(await png()), text('other')));
  expect((await cache.stats()).entries).toBe(1);
  expect((await changed.render(photo, 'thumb')).width).toBe(12);
  expect((await changed.get(photo.id)).createUrl('thumb')).not.toBe(photo.createUrl('thumb'));
  await first.remove(photo);
  expect((await cache.stats()).entries).toBe(1);
});

test('a cache that fails is reported, and the picture is still served', async () => {
  const library = await env.open({ cache: new MemoryCache({ maxBytes: 16 }) });
  expect((await library.render(await library.add(await png()), 'thumb')).width).toBe(30);
  expect(env.errors.splice(0)).toMatchObject([{ code: 'CACHE_ENTRY_TOO_LARGE' }]);
});

test.each(['huge', 'constructor', '__proto__', 'thumb@31', ''])('the preset %j cannot be asked for', async (name) => {
  const library = await env.open();
  const photo = await library.add(await png());
  await expect(library.render(photo, name)).rejects.toThrow('presets are: thumb, download');
  expect(() => photo.createUrl(name)).toThrow('There is no preset');
  expect((await send(library, photo.createUrl('thumb').replace('/thumb/', `/${name}/`))).status).toBe(404);
});

test('what is not a picture gets an icon of its kind, in the size and format of the preset', async () => {
  const library = await env.open();
  const items = [
    await library.add(text('%PDF-1.4\n')),
    await library.add(text('notes')),
    await library.createFolder('f'),
  ];
  const icons = await Promise.all(items.map((item) => library.render(item, 'thumb')));
  for (const { data, mimeType } of icons) {
    expect([mimeType, await sharp(data).metadata()]).toMatchObject([
      'image/webp',
      { format: 'webp', width: 30, height: 24 },
    ]);
  }
  expect(new Set(icons.map(({ data }) => data.toString('hex'))).size).toBe(3);
});

test('an SVG is drawn as pixels, without the files beside it', async () => {
  const library = await env.open({ presets: { plain: { background: 'white' } } });
  const { path } = await library.add(await png('red'));
  const links = [join(env.root, path), `../../${path}`].map((href) => `<image href="${href}" width="40" height="40"/>`);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40">${links.join('')}<path d="M0 0h20v20H0z" fill="blue"/></svg>`;
  const { data, mimeType } = await library.render(await library.add(text(svg)), 'plain');
  expect([mimeType, await quarters(data)]).toEqual(['image/png', ['blue', 'white', 'white', 'white']]);
});

test('a damaged or outsize picture is kept, and its presets are clear errors', async () => {
  const library = await env.open({ maxPixels: 500_000 });
  const whole = await quadrants(800, 600).jpeg().toBuffer();
  const cases = [
    [whole.subarray(0, whole.length / 2), 'MEDIA_PICTURE_DAMAGED'],
    [whole.subarray(0, 20), 'MEDIA_PICTURE_DAMAGED'],
    [await quadrants(1000, 501).png().toBuffer(), 'MEDIA_PICTURE_TOO_LARGE'],
    [text('<svg xmlns="http://www.w3.org/2000/svg"/>'.padEnd(5 * 2 ** 20 + 1)), 'MEDIA_PICTURE_TOO_LARGE'],
  ];
  for (const [bytes, code] of cases) {
    const item = await library.add(bytes, { name: 'beach' });
    await expect(library.render(item, 'thumb')).rejects.toMatchObject({
      code,
      message: expect.stringContaining('"beach"'),
    });
    expect((await send(library, item.createUrl('thumb'))).status).toBe(422);
    expect((await bytesOf(await send(library, item.createUrl()))).equals(bytes)).toBe(true);
  }
});

test('the error for a damaged picture does not name another item with the same content', async () => {
  const library = await env.open();
  const half = (await quadrants(800, 600).jpeg().toBuffer()).subarray(0, 1500);
  const items = [await library.add(half, { title: 'secret' }), await library.add(half, { title: 'open' })];
  const errors = await Promise.all(items.map((item) => library.render(item, 'thumb').catch(String)));
  expect(errors).toEqual([expect.stringContaining('"secret"'), expect.stringContaining('"open"')]);
});

test.each(['transparent', 'rgba(0, 0, 0, 0)', '#f000'])('the background %s is no background', async (background) => {
  const library = await env.open({ presets: { png: { background }, jpeg: { background, format: 'jpeg' } } });
  const clear = await library.add(await png('#00000000'));
  const centre = async (preset) => pixel((await library.render(clear, preset)).data, 0.5, 0.5);
  expect((await centre('png'))[3]).toBe(0);
  expect(await centre('jpeg')).toEqual([255, 255, 255, 255]);
});

test('by default, presets are rendered from at most 128 million pixels', async () => {
  const library = await env.open();
  const poster = await library.add(text('<svg xmlns="http://www.w3.org/2000/svg" width="16000" height="8001"/>'));
  await expect(library.render(poster, 'thumb')).rejects.toThrow('past the limit of 128000000 pixels');
});

test('a picture past 256 MiB is refused without being read', async () => {
  const library = await env.open();
  const photo = await library.add(await png());
  truncateSync(join(env.root, photo.path), 256 * 2 ** 20 + 1);
  const reads = watchReads();
  await expect(library.render(photo, 'thumb')).rejects.toMatchObject({ code: 'MEDIA_PICTURE_TOO_LARGE' });
  expect(reads).not.toHaveBeenCalled();
});

test('image() keeps a title as text', async () => {
  const library = await env.open({ baseUrl: 'https://cdn.example.com/m/' });
  const photo = await library.add(await png(), { name: `猫 #2 50%'.png`, title: '"><script>&' });
  expect(photo.createUrl('thumb')).toMatch(
    /^https:\/\/cdn\.example\.com\/m\/files\/\d+\/[\da-f]{16}\/thumb\/%E7%8C%AB%20%232%2050%25%27\.webp$/,
  );
  expect(photo.image('thumb')).toBe(`<img src="${photo.createUrl('thumb')}" alt="&quot;&gt;&lt;script&gt;&amp;">`);
  expect(photo.image(null, { alt: '', class: 'a"b' })).toBe(`<img src="${photo.createUrl()}" alt="" class="a&quot;b">`);
  expect(() => photo.image(null, { 'a onload': 'x' })).toThrow('attribute');
});

test.each([
  [{ widths: [80, 40] }, [40, 80]],
  [{ widths: [40, 400, 800] }, [40, 120]],
  [{ width: 50, height: 25, fit: 'cover', widths: [100, 200] }, [100, 200]],
  [{ width: 60, height: 20, widths: [60, 120] }, [30, 60]],
])('the srcset of %j lists real widths', async (hero, widths) => {
  const library = await env.open({ presets: { hero } });
  const photo = await library.add(await oriented(6), { name: 'a, b.jpg' });
  const candidates = /srcset="([^"]+)"/
    .exec(photo.image('hero'))[1]
    .split(', ')
    .map((entry) => entry.split(' '));
  expect(candidates.map(([, descriptor]) => descriptor)).toEqual(widths.map((width) => `${width}w`));
  for (const [url, descriptor] of candidates) {
    expect(`${(await sharp(await bytesOf(await send(library, url))).metadata()).width}w`).toBe(descriptor);
  }
});

test.each([
  [{ root: undefined }, /root must be a folder/],
  [{ root: 'ftp://user:hunter2@example.com' }, /begins with "ftp:\/\/"\.$/],
  [{ authorise: () => true }, /no option "authorise"/],
  [{ maxBytes: '5MB' }, /maxBytes must be a whole number/],
  [{ allowedTypes: ['png'] }, /allowedTypes must be a list/],
  [{ baseUrl: 'media' }, /baseUrl must be a path/],
  [{ baseUrl: '//example.com' }, /baseUrl must be a path/],
  [{ cache: './cache' }, /openCache/],
])('the options %j are refused', async (options, message) => {
  await expect(env.open(options)).rejects.toThrow(message);
});
