import { middle } from './command-line.mjs';
import { wallTime } from './stopwatches.mjs';

/** A repeatable source of whole numbers below a limit. */
export function seeded(seed) {
  return (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
}

export function shuffled(items, below) {
  const result = [...items];
  for (let index = result.length - 1; index > 0; index--) {
    const other = below(index + 1);
    [result[index], result[other]] = [result[other], result[index]];
  }
  return result;
}

/** Times `work`, then checks its result off the clock. */
export async function timed(work, check, stopwatch = wallTime) {
  const stop = stopwatch();
  const result = await work();
  const ms = stop();
  await check(result);
  return ms;
}

/** Runs the turns in shuffled order, round after round. Each gives its time. Gives the median of each, by name. */
export async function medians(turns, { warmUps, rounds }) {
  const below = seeded(7);
  const times = new Map(Object.keys(turns).map((name) => [name, []]));
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const [name, turn] of shuffled(Object.entries(turns), below)) {
      const ms = await turn();
      if (round >= warmUps) times.get(name).push(ms);
    }
  }
  return Object.fromEntries(Array.from(times, ([name, list]) => [name, middle(list)]));
}

/** Prints a ratio beside its target. A miss fails the run. Gives whether the target holds. */
export function report(label, ratio, { atLeast, atMost }) {
  const holds = atLeast === undefined ? ratio <= atMost : ratio >= atLeast;
  const target = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  console.log(`${label}: ${ratio.toFixed(2)} times (target: ${target})${holds ? '' : ' MISSED'}`);
  if (!holds) process.exitCode = 1;
  return holds;
}
