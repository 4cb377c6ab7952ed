import { chainedTo } from '../members/chain';
import { canWrite, MISSING, readOwn, writeOwn } from './own-keys';
import { readStep, writeStep } from './steps';

/** Reads from the object and then from those chained to it, or gives `MISSING`. */
export function readKey(target: object, key: string): unknown {
  let value = readOwn(target, key);
  for (const link of chainedTo(target)) if (value === MISSING) value = readStep(link, key);
  return value;
}

/** Writes to the object, or to the first chained one that has the key. Gives `false` if none has. */
export function writeKey(target: object, key: string, value: unknown): boolean {
  if (writeOwn(target, key, value)) return true;
  const holder = chainedTo(target).find((link) => takesKey(link, key) || readStep(link, key) !== MISSING);
  if (holder) writeStep(holder, key, value);
  return holder !== undefined;
}

function takesKey(target: object, key: string): boolean {
  return canWrite(target, key) || chainedTo(target).some((link) => takesKey(link, key));
}
