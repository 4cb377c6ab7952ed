// The file cache beside cacache, on 1,000 entries of 4 KiB, one after another.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { FileCache } from '@medusa/cache-file';
import { workFolder } from './lib/command-line.mjs';
import { medians, report, timed } from './lib/turns.mjs';
import { loadPeer } from './peers/load.mjs';

const cacache = loadPeer('cacache');
const ROUNDS = { warmUps: 1, rounds: 7 };
const entries = Array.from({ length: 1000 }, () => randomBytes(4096));
const root = workFolder();

const CONTENDERS = {
  medusa(folder) {
    const cache = new FileCache(folder);
    return { put: (key, data) => cache.put('bench', key, data), get: (key) => cache.get('bench', key) };
  },
  cacache: (folder) => ({
    put: (key, data) => cacache.put(folder, key, data),
    get: async (key) => (await cacache.get(folder, key)).data,
  }),
};

async function each(work) {
  const results = [];
  for (const [index, data] of entries.entries()) results.push(await work(`key ${index}`, data));
  return results;
}

const checkEntries = (found) => assert.deepEqual(found, entries);

const JOBS = {
  put(name) {
    rmSync(join(root, name), { recursive: true, force: true });
    const { put, get } = CONTENDERS[name](join(root, name));
    return timed(
      () => each(put),
      async () => checkEntries(await each(get)),
    );
  },
  get: (name) => timed(() => each(CONTENDERS[name](join(root, name)).get), checkEntries),
};

for (const [job, turn] of Object.entries(JOBS)) {
  const times = await medians({ medusa: () => turn('medusa'), cacache: () => turn('cacache') }, ROUNDS);
  const label = `${job}: ${times.medusa.toFixed(0)} ms, cacache ${times.cacache.toFixed(0)} ms`;
  report(label, times.cacache / times.medusa, { atLeast: 3 });
}
