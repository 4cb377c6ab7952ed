import { createHash } from 'node:crypto';

/** The same bytes for the same seed, so that a check can make again what a worker wrote. */
export const bytesOf = (seed, length) => createHash('shake128', { outputLength: length }).update(seed).digest();

export function createRandom(seed) {
  let drawn = 0;
  const below = (limit) => bytesOf(`${seed}#${drawn++}`, 6).readUIntBE(0, 6) % limit;
  return {
    below,
    between: (low, high) => low + below(high - low + 1),
    oneIn: (odds) => below(odds) === 0,
    pick: (list) => list[below(list.length)],
  };
}
