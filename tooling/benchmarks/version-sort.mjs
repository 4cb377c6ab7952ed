// Sorts 20,000 version strings with Medusa and with semver, which parses each string once.
// semver stays out of the workspace: pass a folder in which `npm install semver` was run.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Version } from '@medusa/version';

const COUNT = 20_000;
const WARM_UPS = 3;
const ROUNDS = 15;
const TARGET = 2;

const peers = process.argv[2];
if (!peers) {
  console.error('Usage: node version-sort.mjs <folder with semver installed>');
  process.exit(2);
}
const semver = createRequire(import.meta.url)(resolve(peers, 'node_modules/semver'));

let seed = 1;
const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;

// Only forms on whose order the two agree, so that the results can be compared.
const texts = Array.from({ length: COUNT }, () => {
  const extra = below(4) === 0 ? `-${['alpha', 'beta', 'rc'][below(3)]}.${below(12)}` : '';
  return `${below(20)}.${below(30)}.${below(50)}${extra}`;
});

const contenders = [
  () => Version.sort(texts),
  () =>
    texts
      .map((text) => new semver.SemVer(text))
      .sort((a, b) => a.compare(b))
      .map(({ raw }) => raw),
].map((sort) => ({ sort, times: [] }));

const expected = contenders[1].sort();
for (let round = 0; round < WARM_UPS + ROUNDS; round++) {
  for (const { sort, times } of round % 2 ? contenders : contenders.toReversed()) {
    const start = performance.now();
    const sorted = sort();
    if (round >= WARM_UPS) times.push(performance.now() - start);
    assert.deepEqual(sorted, expected);
  }
}

const [ours, theirs] = contenders.map(({ times }) => times.sort((a, b) => a - b)[(ROUNDS - 1) / 2]);
const ratio = theirs / ours;
console.log(`Sorting ${COUNT} versions: Medusa ${ours.toFixed(1)} ms, semver ${theirs.toFixed(1)} ms`);
console.log(`${ratio.toFixed(2)} times as fast (target ${TARGET})`);
if (ratio < TARGET) process.exitCode = 1;
