import { invalid } from '../errors';
import { assertKey } from '../keys/own-keys';
import { isPlainObject } from '../values/is-plain-object';

/** A plain object, or pairs of key and value such as a `Map` or another `Field`. */
export type FieldData<Value> = Readonly<Record<string, Value>> | Iterable<readonly [string, Value]>;

// Outside the instance, so that no key or path can reach the bag of a read-only field.
const bags = new WeakMap<object, Map<string, unknown>>();

export function bagOf<Value>(field: Iterable<[string, Value]>): Map<string, Value> {
  let bag = bags.get(field);
  if (!bag) bags.set(field, (bag = new Map<string, unknown>()));
  return bag as Map<string, Value>;
}

export function entriesOf<Value>(data: FieldData<Value>): (readonly [string, Value])[] {
  if (isPlainObject(data)) return Object.entries(data as Record<string, Value>);
  if (typeof data !== 'object' || data === null || !(Symbol.iterator in data)) {
    throw invalid('The data', 'a plain object or pairs of key and value', data);
  }
  return Array.from(data, (entry) => {
    if (!Array.isArray(entry)) throw invalid('Each entry', 'a pair of key and value', entry);
    assertKey(entry[0]);
    return entry;
  });
}
