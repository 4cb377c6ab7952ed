import { describeValue } from '@medusa/core-object';
import { InvalidValueError, NewerFormatError } from '../errors';
import { kindOf } from './kind-of';

const TAG = '$medusa';
const MAX_DEPTH = 200;

/** The text that stands before and after the value of a tag. */
export function tagAround(tag: 'date' | 'bigint' | 'binary'): [string, string] {
  return [`{"${TAG}":"${tag}","value":"`, '"}'];
}

/** JSON text that also keeps dates, bigints and buffers. As in JSON, a property that is `undefined` is left out. */
export function encodeJson(value: unknown): string {
  return write(value, [], []);
}

export function decodeJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw new InvalidValueError(`Expected JSON text, got ${describeValue(text)}.`, { cause });
  }
  return text.includes(`"${TAG}"`) ? revive(value) : value;
}

function write(value: unknown, path: (string | number)[], parents: unknown[]): string {
  switch (kindOf(value)) {
    case undefined:
      throw refusal(path, `is ${describeValue(value)}, which cannot be stored`);
    case 'bigint':
      return tagAround('bigint').join(String(value));
    case 'date':
      return tagAround('date').join((value as Date).toISOString());
    case 'binary':
      return tagAround('binary').join(Buffer.from(value as Uint8Array).toString('base64'));
    case 'json':
      return writeContainer(value as object, path, parents);
    default:
      return JSON.stringify(value);
  }
}

function writeContainer(value: object, path: (string | number)[], parents: unknown[]): string {
  if (parents.includes(value)) throw refusal(path, 'contains itself');
  if (parents.length >= MAX_DEPTH) throw refusal(path.slice(0, 5), `is nested more than ${MAX_DEPTH} levels deep`);
  const child = (item: unknown, key: string | number): string => {
    path.push(key);
    const text = write(item, path, parents);
    path.pop();
    return text;
  };
  parents.push(value);
  let text: string;
  if (Array.isArray(value)) text = `[${Array.from(value, child).join(',')}]`;
  else {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    text = Object.hasOwn(value, TAG)
      ? `{"${TAG}":"object","value":[${entries.map(([key, item]) => `[${JSON.stringify(key)},${child(item, key)}]`).join(',')}]}`
      : `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${child(item, key)}`).join(',')}}`;
  }
  parents.pop();
  return text;
}

function refusal(path: readonly (string | number)[], problem: string): InvalidValueError {
  const place = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
  return new InvalidValueError(`The value${place && ` at $${place}`} ${problem}.`);
}

function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(revive);
  if (!Object.hasOwn(value, TAG)) return reviveEntries(Object.entries(value));
  const { [TAG]: tag, value: content } = value as Record<string, unknown>;
  if (tag === 'object' && Array.isArray(content)) return reviveEntries(content as [string, unknown][]);
  if (typeof content === 'string') {
    if (tag === 'date') return new Date(content);
    if (tag === 'bigint' && /^-?\d+$/.test(content)) return BigInt(content);
    if (tag === 'binary') return Buffer.from(content, 'base64');
  }
  throw new NewerFormatError('A JSON value', `tag ${describeValue(tag)}`);
}

function reviveEntries(entries: [string, unknown][]): object {
  return Object.fromEntries(entries.map(([key, item]) => [key, revive(item)]));
}
