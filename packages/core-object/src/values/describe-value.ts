import { types } from 'node:util';
import { isPlainObject } from './is-plain-object';

const MAX_LENGTH = 60;
const SEARCHED_LENGTH = 4096;
// The second branch is for a password so long that its "@" lies past the searched text.
const URL_PASSWORD = /(:\/\/[^/:]*:)(?:.*@|[^/]{1024,}$)/s;
const NAMED_PASSWORD = /((?:password|pwd|secret|token)=)[^&;\s]*/gi;
// JSON.stringify leaves these alone, yet they can drive a terminal or reorder a log line.
const INVISIBLE = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

/**
 * One short line about a value, for error messages. Strings are quoted and cut, and a password in a URL is masked.
 * Objects are named without their contents. Never throws.
 */
export function describeValue(value: unknown): string {
  try {
    return describe(value);
  } catch {
    // A revoked proxy, or a getter that throws.
    return 'an object';
  }
}

function describe(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return value.length > MAX_LENGTH ? `${quote(value)} (${value.length} characters)` : quote(value);
    case 'bigint':
      return `${printable(String(value))}n`;
    case 'function':
      return 'a function';
    case 'object':
      return value === null ? 'null' : describeObject(value);
    default:
      return Object.is(value, -0) ? '-0' : printable(String(value));
  }
}

function describeObject(value: object): string {
  if (Array.isArray(value)) return `an array of ${count(value.length, 'item')}`;
  if (Buffer.isBuffer(value)) return `a Buffer of ${count(value.length, 'byte')}`;
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : `a Date (${value.toISOString()})`;
  if (isPlainObject(value)) return 'an object';
  const name: unknown = (Object.getPrototypeOf(value) as object).constructor.name;
  return typeof name === 'string' && name !== '' ? `an instance of ${printable(name)}` : 'an object';
}

function quote(text: string): string {
  const head = text.slice(0, SEARCHED_LENGTH);
  return `"${printable(head.replace(URL_PASSWORD, '$1***@').replace(NAMED_PASSWORD, '$1***'))}"`;
}

function printable(text: string): string {
  const escaped = JSON.stringify(text.slice(0, MAX_LENGTH))
    .slice(1, -1)
    .replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return text.length > MAX_LENGTH ? `${escaped}…` : escaped;
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
