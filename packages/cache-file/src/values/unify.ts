import { types } from 'node:util';
import { CoreObject, describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { sha256 } from '../entries/names';

const DEEPEST = 100;

function refuse(what: string): never {
  throw new InvalidArgumentError(`Cache.unify cannot make a key from ${what}. Pass the data that identifies it.`);
}

function spellObject(value: object, spell: (inner: unknown) => string): string {
  const members = (): string =>
    Object.entries(value)
      .map(([key, inner]) => `${JSON.stringify(key)}:${spell(inner)}`)
      .sort()
      .join();
  if (Array.isArray(value)) return `[${Array.from(value, spell).join()}]`;
  if (isPlainObject(value)) return `{${members()}}`;
  if (types.isDate(value)) return `Date(${value.getTime()})`;
  if (types.isRegExp(value)) return `RegExp(${JSON.stringify(String(value))})`;
  if (types.isMap(value)) return `Map(${Array.from(value, spell).sort().join()})`;
  if (types.isSet(value)) return `Set(${Array.from(value, spell).sort().join()})`;
  if (types.isAnyArrayBuffer(value)) return `ArrayBuffer(${sha256(Buffer.from(value))})`;
  const type = types.isUint8Array(value) ? 'Bytes' : JSON.stringify(value.constructor?.name);
  if (ArrayBuffer.isView(value)) {
    return `${type}(${sha256(Buffer.from(value.buffer, value.byteOffset, value.byteLength))})`;
  }
  if (value instanceof CoreObject) return `${type}(${spell(value.hash())})`;
  if ('toJSON' in value && typeof value.toJSON === 'function') return `${type}(${spell(value.toJSON.call(value))})`;
  if (Object.prototype.toString.call(value) === '[object URLSearchParams]') {
    return `${type}(${spell((value as URLSearchParams).toString())})`;
  }
  // All such objects of one class would share a key.
  if (Object.keys(value).length === 0) refuse(`an instance of ${type}, which shows no data`);
  return `${type}{${members()}}`;
}

/** One text for equal values, and different texts for different ones. */
function spell(value: unknown, parents: readonly object[]): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number' || typeof value === 'boolean' || value === undefined || value === null) {
    return String(value);
  }
  if (typeof value !== 'object') refuse(describeValue(value));
  if (parents.includes(value)) refuse('a value that contains itself');
  if (parents.length > DEEPEST) refuse(`a value nested more than ${DEEPEST} deep`);
  const path = [...parents, value];
  return spellObject(value, (inner) => spell(inner, path));
}

export const unify = (parts: readonly unknown[]): string => sha256(spell(parts, []));
