import { types } from 'node:util';
import { invalid, InvalidArgumentError } from '../errors';
import { isPrototype } from '../members/reflection';
import { describeValue } from '../values/describe-value';
import { MISSING } from './own-keys';
import { isKeyValueCoded, readStep, writeStep, type Key } from './steps';

/** `'owner.tags.0.name'`, or an array of keys when a key is empty or holds a dot. */
export type KeyPath = string | readonly (string | number)[];

/** The value at `path`, or `fallback` if a step is missing or the value is `undefined`. */
export function getPath(target: unknown, path: KeyPath, fallback?: unknown): unknown {
  const value = walk(target, path, readStep);
  return value === undefined ? fallback : value;
}

/** Like `getPath`, but a CoreObject on the way may throw for a key that it lacks. */
export function getPathStrictly(target: object, path: KeyPath): unknown {
  return walk(target, path, (container, key) =>
    isKeyValueCoded(container) ? container.getValueForKey(String(key)) : readStep(container, key),
  );
}

/** Sets the value at `path`. Missing steps become plain objects. A write that is refused changes nothing. */
export function setPath(target: object, path: KeyPath, value: unknown): void {
  const keys = keysOf(path);
  if (keys.length === 0) throw invalid('A path to set', 'at least one key', path);
  let container = writableContainer(target, keys, 0);
  for (const [depth, key] of keys.entries()) {
    const next = depth === keys.length - 1 ? MISSING : readStep(container, key);
    if (next === MISSING || next == null) {
      // A computed key makes an own property, even of "__proto__".
      const branch = keys.slice(depth + 1).reduceRight((inner, name) => ({ [name]: inner }), value);
      return writeStep(container, key, branch);
    }
    container = writableContainer(next, keys, depth + 1);
  }
}

function walk(target: unknown, path: KeyPath, read: typeof readStep): unknown {
  let value = target;
  for (const key of keysOf(path)) {
    if (!isContainer(value)) return undefined;
    value = read(value, key);
  }
  return value === MISSING ? undefined : value;
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !isPrototype(value);
}

function writableContainer(value: unknown, keys: readonly Key[], depth: number): object {
  if (isContainer(value) && !types.isPromise(value)) return value;
  const step = depth === 0 ? 'the target' : describeValue(keys.slice(0, depth).join('.'));
  throw new InvalidArgumentError(
    `Cannot set ${describeValue(keys.join('.'))}: ${step} is ${describeValue(value)}, which takes no keys. ` +
      'Put an object there first.',
  );
}

function keysOf(path: unknown): readonly Key[] {
  if (typeof path === 'string') {
    const keys = path.split('.');
    if (!keys.includes('')) return keys;
  } else if (Array.isArray(path) && Array.from(path).every(isKey)) {
    return path as Key[];
  }
  throw invalid('A path', 'keys joined by dots, such as "owner.tags.0", or an array of strings and numbers', path);
}

function isKey(key: unknown): boolean {
  return typeof key === 'string' || typeof key === 'number';
}
