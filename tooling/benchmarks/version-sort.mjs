// Sorts 20,000 version strings with Medusa and with semver, which parses each string once.
import assert from 'node:assert/strict';
import { Version } from '@medusa/version';
import { medians, report, seeded, timed } from './lib/turns.mjs';
import { loadPeer } from './peers/load.mjs';

const { SemVer } = loadPeer('semver');
const below = seeded(1);

// Only forms on whose order the two agree, so that the results can be compared.
const texts = Array.from({ length: 20_000 }, () => {
  const extra = below(4) === 0 ? `-${['alpha', 'beta', 'rc'][below(3)]}.${below(12)}` : '';
  return `${below(20)}.${below(30)}.${below(50)}${extra}`;
});

const withSemver = () =>
  texts
    .map((text) => new SemVer(text))
    .sort((a, b) => a.compare(b))
    .map(({ raw }) => raw);

const expected = withSemver();
const turn = (sort) => () => timed(sort, (sorted) => assert.deepEqual(sorted, expected));
const times = await medians(
  { medusa: turn(() => Version.sort(texts)), semver: turn(withSemver) },
  { warmUps: 3, rounds: 15 },
);
const label = `Sorting ${texts.length} versions: ${times.medusa.toFixed(1)} ms, semver ${times.semver.toFixed(1)} ms`;
report(label, times.semver / times.medusa, { atLeast: 2 });
