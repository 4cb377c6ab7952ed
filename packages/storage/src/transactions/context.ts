import { AsyncLocalStorage } from 'node:async_hooks';
import type { Level } from './level';

interface Frame {
  owner: object;
  level: Level | undefined;
  outer: Frame | undefined;
}

// One instance serves every storage, since each adds to the cost of every promise. It costs nothing before the first
// transaction, and stays on after it: once off, it could not tell that some work had outlived its transaction.
const frames = new AsyncLocalStorage<Frame>();

export function levelOf(owner: object): Level | undefined {
  let frame = frames.getStore();
  while (frame !== undefined && frame.owner !== owner) frame = frame.outer;
  return frame?.level;
}

export function runAt<T>(owner: object, level: Level | undefined, work: () => T): T {
  return frames.run({ owner, level, outer: without(frames.getStore(), owner) }, work);
}

function without(frame: Frame | undefined, owner: object): Frame | undefined {
  if (frame === undefined) return undefined;
  return frame.owner === owner ? frame.outer : { ...frame, outer: without(frame.outer, owner) };
}
