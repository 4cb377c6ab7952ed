import { types } from 'node:util';
import type { ColumnKind, Decoder } from '../api/schema';
import { InvalidValueError } from '../errors';
import { decodeDate, isDay, isStorableDate } from './dates';
import { decodeJson, encodeJson } from './json';
import { INT64, toDecimal, toInteger } from './numbers';

export interface Codec {
  /** Throws an `InvalidValueError` that says what the column takes. */
  encode: (value: unknown) => unknown;
  decode?: Decoder;
}

/** How one database spells the values that have no common form. */
export interface Spelling {
  boolean: (value: boolean) => unknown;
  date: (value: Date) => string;
  allowsNul: boolean;
}

export interface Limits {
  length?: number;
  maxBytes?: number;
  precision?: number;
  scale?: number;
  /** Given for integer columns that Medusa did not make, which also take bigints. */
  range?: readonly [bigint, bigint];
  /** The digits that a date column keeps after the second. */
  fraction?: number;
}

export function refuse(reason: string): never {
  throw new InvalidValueError(reason);
}

export function codecFor(kind: ColumnKind, limits: Limits, spelling: Spelling): Codec {
  switch (kind) {
    case 'null':
      return { encode: () => refuse('It has no kind yet, and holds only null.') };
    case 'boolean':
      return {
        encode: (value) => (typeof value === 'boolean' ? spelling.boolean(value) : refuse('It takes true or false.')),
        decode: spelling.boolean(true) === true ? undefined : (raw) => (raw === 1 ? true : raw === 0 ? false : raw),
      };
    case 'integer':
      return { encode: integerEncoder(limits.range) };
    case 'real':
      // Adding zero turns -0 into 0, which not every database tells apart.
      return {
        encode: (value) => (Number.isFinite(value) ? (value as number) + 0 : refuse('It takes finite numbers.')),
      };
    case 'bigint':
      return { encode: encodeBigint, decode: (raw) => BigInt(raw as string) };
    case 'text':
      return { encode: (value) => checkText(typeof value === 'string' ? value : textForm(value), limits, spelling) };
    case 'date':
      return { encode: (value) => spelling.date(checkDate(value, limits.fraction)), decode: decodeDate };
    case 'binary':
      return { encode: (value) => encodeBinary(value, limits), decode: copyBuffer };
    case 'json':
      return { encode: encodeJson, decode: (raw) => (typeof raw === 'string' ? decodeJson(raw) : raw) };
    case 'decimal':
      return { encode: (value) => encodeDecimal(value, limits) };
    case 'day':
      return {
        encode: (value) =>
          typeof value === 'string' && isDay(value) ? value : refuse("It takes days such as '2024-02-29'."),
      };
    case 'other':
      return { encode: (value) => encodeParam(value, spelling), decode: copyBuffer };
  }
}

/** The bindable form of a value whose column is not known. */
export function encodeParam(value: unknown, spelling: Spelling): unknown {
  if (value === null || typeof value === 'bigint' || Number.isFinite(value)) return value;
  if (typeof value === 'string') return checkText(value, {}, spelling);
  if (typeof value === 'boolean') return spelling.boolean(value);
  if (types.isDate(value)) return spelling.date(checkDate(value));
  return types.isUint8Array(value) ? Buffer.from(value) : encodeJson(value);
}

function integerEncoder(range: Limits['range']): Codec['encode'] {
  if (!range)
    return (value) => (Number.isSafeInteger(value) ? (value as number) + 0 : refuse('It takes safe integers.'));
  const [min, max] = range;
  const [low, high] = [Number(min), Number(max)];
  return (value) => {
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= low && value <= high) return value + 0;
    if (typeof value === 'bigint' && value >= min && value <= max) return toInteger(value);
    return refuse(`It takes integers from ${min} to ${max}.`);
  };
}

function encodeBigint(value: unknown): bigint {
  return typeof value === 'bigint' && value >= INT64[0] && value <= INT64[1]
    ? value
    : refuse('It takes bigints that fit 64 bits.');
}

function textForm(value: unknown): string {
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) return String(value);
  return types.isDate(value) ? checkDate(value).toISOString() : refuse('It takes text.');
}

function checkText(text: string, { length, maxBytes }: Limits, { allowsNul }: Spelling): string {
  if (!text.isWellFormed()) refuse('The text has half of a surrogate pair, which UTF-8 cannot hold.');
  if (!allowsNul && text.includes('\0')) refuse('PostgreSQL cannot hold the NUL character in text. Use a Buffer.');
  if (length !== undefined && text.length > length && (text.length > length * 2 || [...text].length > length)) {
    refuse(`It takes at most ${length} characters.`);
  }
  if (maxBytes !== undefined && text.length * 3 > maxBytes && Buffer.byteLength(text) > maxBytes) {
    refuse(`It takes at most ${maxBytes} bytes.`);
  }
  return text;
}

function checkDate(value: unknown, fraction = 3): Date {
  if (!types.isDate(value) || !isStorableDate(value)) refuse('It takes valid dates in the years 1 to 9999.');
  if (fraction >= 3) return value;
  // Databases differ in whether they round or cut, so the cut is made here.
  const step = 10 ** (3 - fraction);
  return new Date(Math.floor(value.getTime() / step) * step);
}

function encodeBinary(value: unknown, { maxBytes = Infinity }: Limits): Buffer {
  if (!types.isUint8Array(value)) refuse('It takes a Buffer.');
  return value.length > maxBytes ? refuse(`It takes at most ${maxBytes} bytes.`) : Buffer.from(value);
}

export function copyBuffer(raw: unknown): unknown {
  return types.isUint8Array(raw) ? Buffer.from(raw) : raw;
}

function encodeDecimal(value: unknown, { precision = Infinity, scale }: Limits): string {
  const text = toDecimal(value, scale) ?? refuse("It takes decimal numbers such as '19.99'.");
  const [whole = '', fraction = ''] = text.replace(/^-?0?/, '').split('.');
  if (scale !== undefined && fraction.length > scale)
    refuse(`It keeps ${scale} digits after the point. Round it first.`);
  if (whole.length > precision - (scale ?? 0)) refuse(`It keeps ${precision - (scale ?? 0)} digits before the point.`);
  return text;
}
