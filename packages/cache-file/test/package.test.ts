import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runScript, typeErrors } from '@medusa/testing';
import { Cache, FileCache, MemoryCache, NullCache, openCache } from '../src';
import { hasCode, useFolders } from './helpers';

const folder = useFolders();

test('openCache and autocreate pick the driver', async () => {
  expect(await openCache('./cache')).toBeInstanceOf(FileCache);
  expect(await openCache('C:\\cache')).toBeInstanceOf(FileCache);
  expect(await openCache('MEMORY://')).toBeInstanceOf(MemoryCache);
  expect(Cache.autocreate('null')).toBeInstanceOf(NullCache);
  expect(Cache.autocreate({ class: 'file', path: '/c', 'sub-level': 2 }).parameters['sub-level']).toBe(2);
  await expect(openCache('memcached://localhost')).rejects.toThrow(/Use one of: file, memory, null, redis/);
  for (const uri of [undefined, '', 'memory:big', 'memory:?max-bytes=lots']) {
    await expect(openCache(uri)).rejects.toEqual(hasCode('INVALID_ARGUMENT'));
  }
});

test('without its optional peers, the file cache works and the other drivers name the install command', async () => {
  const cwd = folder();
  const scope = join(cwd, 'node_modules/@medusa');
  mkdirSync(scope, { recursive: true });
  for (const name of ['dist', 'package.json']) {
    cpSync(join(__dirname, '..', name), join(scope, 'cache-file', name), { recursive: true });
  }
  for (const name of ['core-object', 'version']) symlinkSync(join(__dirname, '../..', name), join(scope, name));
  const output = await runScript(
    `const { openCache } = await import('@medusa/cache-file');
    console.log(await (await openCache('cache')).remember('a', 'b', 60, () => 'works'));
    for (const uri of ['redis://localhost', 'storage:db']) {
      await openCache(uri).catch((error) => console.log(error.code, error.message.split('Run: ')[1]));
    }`,
    { cwd, env: { NODE_PATH: '' } },
  );
  expect(output).toBe('works\nMISSING_PEER npm install ioredis\nMISSING_PEER npm install @medusa/storage\n');
});

test.each(['index', 'keyv', 'redis'])('the types of %s need no optional peer', (entry) => {
  const files = new Set([join(__dirname, `../dist/${entry}.d.ts`)]);
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/(?:from |import\()['"](.+?)['"]/g)) {
      if (name.startsWith('.')) files.add(join(dirname(file), `${name}.d.ts`));
      else expect(name).toMatch(/^(node:|@medusa\/(core-object|version)$)/);
    }
  }
  expect(files.size).toBeGreaterThan(1);
});

test('the types fit Keyv and ioredis, and refuse wrong calls', () => {
  expect(typeErrors([join(__dirname, 'fixtures/usage.ts')])).toBe('');
});
