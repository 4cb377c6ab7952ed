import { types } from 'node:util';
import { invalid, ReadOnlyKeyError, UndefinedKeyError } from '../errors';
import { defineData } from '../members/reflection';
import { findProperty, MISSING } from './own-keys';

export type Key = string | number;

interface KeyValueCoded {
  getValueForKey(key: string): unknown;
  setValueForKey(key: string, value: unknown): void;
}

const INDEX = /^(?:0|[1-9]\d*)$/;

export function isKeyValueCoded(value: object): value is KeyValueCoded {
  const { getValueForKey, setValueForKey } = value as Partial<Record<keyof KeyValueCoded, unknown>>;
  return typeof getValueForKey === 'function' && typeof setValueForKey === 'function';
}

/** Reads one key of any kind of container, or gives `MISSING`. */
export function readStep(container: object, key: Key): unknown {
  if (types.isMap(container)) {
    const mapKey = keyInMap(container, key);
    return container.has(mapKey) ? container.get(mapKey) : MISSING;
  }
  const name = String(key);
  if (!isKeyValueCoded(container)) return findProperty(container, name) ? Reflect.get(container, name) : MISSING;
  try {
    return container.getValueForKey(name);
  } catch (error) {
    // A getter that trips over some other key has failed; that is not this key being absent.
    if (error instanceof UndefinedKeyError && error.key === name) return MISSING;
    throw error;
  }
}

export function writeStep(container: object, key: Key, value: unknown): void {
  const name = String(key);
  if (types.isMap(container)) {
    container.set(keyInMap(container, key), value);
  } else if (isKeyValueCoded(container)) {
    container.setValueForKey(name, value);
  } else {
    if (Array.isArray(container) && !(INDEX.test(name) && Number(name) <= container.length)) {
      throw invalid('An array index', `0 to ${container.length}, so that it leaves no gap`, key);
    }
    const write = findProperty(container, name) ? Reflect.set : defineData;
    if (!write(container, name, value)) throw new ReadOnlyKeyError(name, container);
  }
}

/** A dotted path can only spell the number 7 as "7". */
function keyInMap(map: ReadonlyMap<unknown, unknown>, key: Key): Key {
  const isNumber = typeof key === 'string' && !map.has(key) && String(Number(key)) === key && map.has(Number(key));
  return isNumber ? Number(key) : key;
}
