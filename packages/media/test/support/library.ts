import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, relative } from 'node:path';
import { MemoryCache } from '@medusa/cache-file';
import { connect } from '@medusa/storage';
import { temporaryFolder } from '@medusa/testing';
import { openMediaLibrary } from '../../src';

export const PRESETS = {
  thumb: { width: 30, height: 24, fit: 'inside', format: 'webp' },
  download: { original: true, attachment: true },
};

export const allowAll = () => true;

export const text = (content) => Buffer.from(content);

/** The content files and unfinished uploads under a root. */
export function filesIn(root) {
  const entries = existsSync(root) ? readdirSync(root, { recursive: true, withFileTypes: true }) : [];
  const files = entries.filter((entry) => entry.isFile() && entry.name !== '.medusa-media');
  return files.map((entry) => relative(root, join(entry.parentPath, entry.name))).sort();
}

export async function countRows(storage, table) {
  return (await storage.query(`select count(*) as n from ${table}`))[0].n;
}

export async function countQueries(storage, work) {
  let count = 0;
  const listener = () => count++;
  storage.on('query', listener);
  try {
    await work();
  } finally {
    storage.off('query', listener);
  }
  return count;
}

export async function until(isDone) {
  for (const deadline = Date.now() + 60_000; !(await isDone());) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${isDone}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

const TABLES = ['medusa_media_attachment', 'medusa_media_content', 'p3_media_meta', 'p3_media'];

/**
 * Gives each test an empty library in one database, which is SQLite unless `openDatabase` makes another. A test
 * fails if it leaves a server error in `errors`.
 */
export function useLibrary(openDatabase?) {
  const cleanUps = [];
  const home = temporaryFolder();
  let tests = 0;
  const env = {
    database: undefined,
    storage: undefined,
    folder: '',
    root: '',
    errors: [],
    async open(options = {}) {
      const defaults = { storage: env.storage, root: env.root, cache: new MemoryCache(), presets: PRESETS };
      const library = await openMediaLibrary({ ...defaults, onError: (error) => env.errors.push(error), ...options });
      cleanUps.push(() => library.close());
      return library;
    },
    /** Serves on loopback, and gives the origin. */
    async listen(listener) {
      const server = createServer(listener).listen(0, '127.0.0.1');
      await once(server, 'listening');
      cleanUps.push(() => server.close().closeAllConnections());
      return `http://127.0.0.1:${server.address().port}`;
    },
    async expectNothingStored() {
      for (const table of TABLES) expect([table, await countRows(env.storage, table)]).toEqual([table, 0]);
      expect(filesIn(env.root)).toEqual([]);
    },
  };
  beforeAll(async () => {
    env.database = (await openDatabase?.()) ?? { url: `sqlite:${join(home.path, 'test.db')}`, options: {} };
    env.storage = await connect(env.database.url, env.database.options);
  });
  beforeEach(() => {
    env.folder = join(home.path, String(++tests));
    env.root = join(env.folder, 'media');
  });
  afterEach(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
    // MariaDB checks Phundament's foreign key row by row.
    if (await env.storage.schema.table('p3_media_meta'))
      await env.storage.knex('p3_media_meta').update({ treeParent_id: null });
    for (const table of TABLES)
      if (await env.storage.schema.table(table)) await env.storage.execute(`delete from ${table}`);
    expect(env.errors.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await env.storage.close();
    home.remove();
  });
  return env;
}
