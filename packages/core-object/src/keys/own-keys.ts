import { invalid, ReadOnlyKeyError } from '../errors';
import { isAddedMethod } from '../members/added-methods';
import { findMember, findMethod, type Method } from '../members/reflection';

/** Stands for a key that is not there, as against one that holds `undefined`. */
export const MISSING = Symbol('missing');

// Methods of this package that are named like accessors and are none.
const NOT_AN_ACCESSOR = /^(?:(?:Value|Data)For(?:Keys?|KeyPath|UndefinedKey)|EventHandlers|KeyMasquerade|)$/;

export function assertKey(key: unknown): asserts key is string {
  if (typeof key !== 'string') throw invalid('A key', 'a string', key);
}

/** An own property or an inherited getter or setter. Whatever else a prototype holds is shared, so it is no key. */
export function findProperty(target: object, key: string): PropertyDescriptor | undefined {
  const member = findMember(target, key);
  if (member === undefined || isAddedMethod(member)) return undefined;
  return !('value' in member) || Object.hasOwn(target, key) ? member : undefined;
}

function findAccessor(target: object, verb: 'get' | 'set', key: string): Method | undefined {
  assertKey(key);
  const name = key.charAt(0).toUpperCase() + key.slice(1);
  return NOT_AN_ACCESSOR.test(name) ? undefined : findMethod(target, verb + name);
}

export function canRead(target: object, key: string): boolean {
  if (findAccessor(target, 'get', key)) return true;
  const property = findProperty(target, key);
  return property !== undefined && ('value' in property || property.get !== undefined);
}

export function canWrite(target: object, key: string): boolean {
  if (findAccessor(target, 'set', key)) return true;
  const property = findProperty(target, key);
  return property !== undefined && (property.writable === true || property.set !== undefined);
}

/** Reads through `getName()` or the property, and gives `MISSING` if there is neither. */
export function readOwn(target: object, key: string): unknown {
  const getter = findAccessor(target, 'get', key);
  if (getter) return getter.call(target);
  return findProperty(target, key) ? Reflect.get(target, key) : MISSING;
}

/** Writes through `setName()` or the property, and gives `false` if there is neither. */
export function writeOwn(target: object, key: string, value: unknown): boolean {
  const setter = findAccessor(target, 'set', key);
  if (setter) setter.call(target, value);
  else if (!findProperty(target, key)) return false;
  else if (!Reflect.set(target, key, value)) throw new ReadOnlyKeyError(key, target);
  return true;
}
