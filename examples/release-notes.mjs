// Versions, the cache and settings together: each user is shown the release notes they have not seen yet.
// Run it with: node examples/release-notes.mjs
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Cache, FileCache } from '@medusa/cache-file';
import { connect } from '@medusa/storage';
import { Settings } from '@medusa/storage-aggregate';
import { Version } from '@medusa/version';

const NOTES = {
  '1.9.0': { en: 'Dark theme', de: 'Dunkles Design' },
  '1.10.0-rc1': { en: 'Faster search', de: 'Schnellere Suche' },
  '1.10.0': { en: 'Export to CSV', de: 'Export als CSV' },
};

const folder = await mkdtemp(join(tmpdir(), 'release-notes-'));
const storage = await connect(join(folder, 'app.db'));
const cache = new FileCache(join(folder, 'cache'));

const site = new Settings('site', { defaults: { language: 'en' } });
const settingsOf = (user) => new Settings(`user:${user}`, { parent: site, defaults: { lastSeen: '0' } });

function render(range, language) {
  console.log(`  (rendering ${range} in ${language})`);
  const unseen = Object.keys(NOTES).filter((version) => new Version(version).satisfies(range));
  return Version.sort(unseen).map((version) => `${version}: ${NOTES[version][language]}`);
}

async function visit(user, release) {
  const settings = settingsOf(user);
  const { language, lastSeen } = await settings.all();
  const range = `>${lastSeen} <=${release}`;
  const notes = await cache.remember('notes', Cache.unify(range, language), 3600, () => render(range, language));
  // Atomic, so a visit to a server that still runs the older release cannot move it back.
  await settings.update('lastSeen', (seen) => Version.max([seen, release]));
  console.log(`  user ${user} sees: ${notes.join('; ') || 'nothing new'}`);
}

await settingsOf(3).set('language', 'de');

for (const release of ['1.9.0', '1.10.0']) {
  // Each release starts with an empty cache, and prune clears what the older ones left.
  const { entries } = await cache.setVersionID(release).prune();
  console.log(`Release ${release}, ${entries} old cache entries pruned`);
  for (const user of [1, 2, 3, 1]) await visit(user, release);
}

await storage.close();
await rm(folder, { recursive: true });
