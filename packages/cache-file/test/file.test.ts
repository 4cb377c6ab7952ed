import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { FileCache, openCache } from '../src';
import { cacheContract } from './conformance';
import { filesUnder, hasCode, md5, useFolders } from './helpers';

const folder = useFolders();
const HEX = '0123456789abcdef';

describe('the file cache', () => cacheContract(() => openCache(folder())));
describe('the file cache with sub-directories', () =>
  cacheContract(() => openCache(`${pathToFileURL(folder())}?sub-level=2&sub-chars=1`)));

test('a file is 24 header bytes, then the data', async () => {
  const cache = new FileCache(folder());
  await cache.put('pages', HEX, 'hello', 300);
  const file = readFileSync(await cache.targetFile('pages', HEX));
  expect([file.readUInt32LE(0), file.readUInt32LE(4)]).toEqual([await cache.getTimestamp('pages', HEX), 300]);
  expect(file.subarray(8, 24)).toEqual(md5('hello'));
  expect([cache.seekOffset, file.subarray(24).toString()]).toEqual([24, 'hello']);
});

test.each([
  ['', ''],
  ['?sub-level=2', '01/23/'],
  ['?sub-level=8&sub-chars=3', '012/345/678/9ab/cde/f00/000/000/'],
])('a hexadecimal key is its own file name under %j', async (query, folders) => {
  const root = folder();
  const cache = new FileCache(pathToFileURL(root) + query);
  await cache.put('pages', HEX, 'x');
  expect(filesUnder(root)).toEqual(['medusa-cache/format', `medusa-cache/v0.0.0/pages/${folders}${HEX}`]);
  expect(await cache.keys('pages')).toEqual([HEX]);
  const plain = new FileCache(root);
  expect(await plain.keys('pages')).toEqual(query ? [] : [HEX]);
  expect((await plain.clear()).entries).toBe(1);
});

test('other keys and classes get short, portable names under the root, which no hexadecimal key can meet', async () => {
  const cache = new FileCache(folder());
  for (const name of ['../../../x', '..', '/', 'CON', 'con', 'A', '', 'x.', '😀', 'x'.repeat(5000)]) {
    const steps = relative(cache.path, await cache.targetFile(name, name)).split('/');
    expect(steps).toEqual(['medusa-cache', 'v0.0.0', expect.any(String), expect.not.stringMatching(/^[0-9a-f]+$/)]);
    for (const step of steps) expect(step).toMatch(/^(?!con$)[a-z0-9%+][a-z0-9%._-]{0,127}(?<!\.)$/);
  }
});

test('only a write, or targetFile when asked, makes folders, and they get sub-mode', async () => {
  const root = join(folder(), 'not yet');
  const cache = new FileCache(`${pathToFileURL(root)}?sub-level=1&sub-mode=0700`);
  await Promise.all([cache.get('a', 'b'), cache.targetFile('a', 'b'), cache.stats(), cache.prune(), cache.clear()]);
  expect(existsSync(root)).toBe(false);
  const file = await cache.targetFile('a', 'b', true);
  expect([statSync(dirname(file)).mode & 0o777, existsSync(file)]).toEqual([0o700, false]);
});

test('a path, a URI and an object all name a cache', () => {
  expect(new FileCache('file:///var/my%20cache?sub-level=2&sub-chars=3&sub-mode=0750')).toMatchObject({
    path: '/var/my cache',
    parameters: { 'sub-level': 2, 'sub-chars': 3, 'sub-mode': 0o750 },
  });
  expect(new FileCache('50% a?b#c')).toMatchObject({
    path: resolve('50% a?b#c'),
    parameters: { 'sub-level': 0, 'sub-chars': 2, 'sub-mode': 0o777 },
  });
  expect(new FileCache('file:./cache?sub-level=1').path).toBe(resolve('cache'));
  expect(new FileCache(new URL('file:///var/cache')).path).toBe('/var/cache');
  expect(new FileCache({ path: '/c', [FileCache.SubdirectoryLevelParameter]: 3 }).parameters['sub-level']).toBe(3);
});

test.each([
  ...['sub-level=9', 'sub-level=-1', 'sub-level=1.5', 'sub-chars=0', 'sub-chars=4', 'sub-mode=0999', 'sub-mode=0644'],
  'sublevel=2',
])('the option %s is refused by name', (option) => {
  expect(() => new FileCache(`file:///c?${option}`)).toThrow(hasCode('INVALID_ARGUMENT'));
  expect(() => new FileCache(`file:///c?${option}`)).toThrow(option.split('=')[0]);
});

test.each(['', 'file:', 'file://', 'file://host/c', 'file:///c#d', 'file:%', 'redis://localhost', 'a\0b', undefined])(
  '%j is no location',
  (location) => expect(() => new FileCache(location)).toThrow(hasCode('INVALID_ARGUMENT')),
);

test('a folder in format 1 opens', async () => {
  const root = folder();
  cpSync(join(__dirname, 'fixtures/format-1'), root, { recursive: true });
  const cache = new FileCache({ path: root, 'sub-level': 1 }).setVersionID('1.2.3-RC1');
  expect(await cache.keys('pages')).toEqual(['/About us', HEX, 'long '.repeat(30)]);
  expect(String(await cache.get('pages', '/About us'))).toBe('<h1>About</h1>');
  expect(await cache.getMeta('pages', HEX)).toEqual({ timestamp: 1_700_000_000, ttl: 0, hash: md5('hex'), size: 3 });
  const value = await cache.getVar(FileCache.SharedClass, 'rates');
  expect([value.at.getTime(), value.rates.get('EUR')]).toEqual([0, 108n]);
  expect((await cache.clear()).entries).toBe(4);
  expect(readdirSync(join(root, 'medusa-cache'))).toEqual(['format']);
});

test('a folder in a newer format is refused and left untouched', async () => {
  const root = folder();
  const earlier = new FileCache(root);
  await earlier.put('pages', 'a', 'x');
  writeFileSync(join(root, 'medusa-cache/format'), '2\n');
  const before = filesUnder(root);
  await expect(earlier.clear()).rejects.toThrow(/format "2".*upgrade/);
  for (const method of ['get', 'getStream', 'getMeta', 'putVar', 'putStream', 'remove', 'keys', 'clear']) {
    await expect(new FileCache(root)[method]('pages', 'a')).rejects.toEqual(hasCode('CACHE_FORMAT'));
  }
  await expect(earlier.prune({ maxBytes: 0 })).rejects.toEqual(hasCode('CACHE_FORMAT'));
  expect(filesUnder(root)).toEqual(before);
  expect(readFileSync(join(root, 'medusa-cache/format'), 'utf8')).toBe('2\n');
});

test('a folder in the place of an entry is an error, not a miss', async () => {
  const cache = new FileCache(folder());
  const path = await cache.targetFile('pages', 'a');
  mkdirSync(path, { recursive: true });
  await expect(cache.get('pages', 'a')).rejects.toEqual(hasCode('CACHE_FAILED'));
  await expect(cache.put('pages', 'a', 'x')).rejects.toEqual(hasCode('CACHE_FAILED'));
  expect(readdirSync(dirname(path))).toEqual([basename(path)]);
});

test('the event loop turns during a long run of small calls, and during one large one', async () => {
  const cache = new FileCache(folder());
  async function turnsDuring(work) {
    let turns = 0;
    let timer = setImmediate(function count() {
      turns++;
      timer = setImmediate(count);
    });
    await work();
    clearImmediate(timer);
    return turns;
  }
  const many = async () => {
    for (let index = 0; index < 3000; index++) await cache.put('pages', String(index), 'x');
  };
  expect(await turnsDuring(many)).toBeGreaterThan(1);
  expect(await turnsDuring(() => cache.put('pages', 'large', Buffer.alloc(16 << 20)))).toBeGreaterThan(16);
  expect(await turnsDuring(() => cache.get('pages', 'large'))).toBeGreaterThan(16);
});
