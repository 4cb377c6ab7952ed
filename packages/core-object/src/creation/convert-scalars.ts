import { invalid } from '../errors';
import { describeValue } from '../values/describe-value';
import type { Bounds } from './parameter-types';

const TRUE = /^(?:true|1|yes|on)$/i;
const FALSE = /^(?:false|0|no|off)$/i;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DIGITS = {
  2: /^([+-]?)(?:0b)?([01]+)$/i,
  8: /^([+-]?)(?:0o)?([0-7]+)$/i,
  10: /^([+-]?)(\d+)$/,
  16: /^([+-]?)(?:0x)?([\da-f]+)$/i,
};

export function toBoolean(name: string, value: unknown): boolean {
  const text = textOf(value) ?? '';
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  throw invalid(name, 'true or false (or 1/0, yes/no, on/off)', value);
}

export function toChar(name: string, value: unknown): string {
  if (typeof value === 'string' && /^.$/su.test(value)) return value;
  throw invalid(name, 'one character', value);
}

export function toMember(name: string, value: unknown, values: readonly unknown[]): unknown {
  const member = values.includes(value) ? value : values.find((candidate) => String(candidate) === value);
  if (member !== undefined) return member;
  throw invalid(name, `one of ${values.map(describeValue).join(', ')}`, value);
}

export function toInteger(name: string, value: unknown, rule: Bounds & { radix?: keyof typeof DIGITS }): number {
  const { radix = 10 } = rule;
  let number = typeof value === 'number' || typeof value === 'bigint' ? Number(value) : NaN;
  const match = typeof value === 'string' && DIGITS[radix].exec(value);
  if (match) number = parseInt(match.slice(1).join(''), radix);
  if (Number.isSafeInteger(number) && isWithin(number, rule)) return number;
  throw invalid(name, `an integer${radix === 10 ? '' : ` in base ${radix}`}${describeBounds(rule, radix)}`, value);
}

export function toReal(name: string, value: unknown, rule: Bounds): number {
  const number = typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isFinite(number) && isWithin(number, rule)) return number;
  throw invalid(name, `a number${describeBounds(rule)}`, value);
}

export function toText(name: string, value: unknown, rule: Bounds): string {
  const text = textOf(value);
  if (text === undefined) throw invalid(name, 'a string', value);
  const length = [...text].length;
  // Only the length is shown: the text may be a password.
  if (!isWithin(length, rule)) throw invalid(`The length of ${name}`, describeBounds(rule).trim(), length);
  return text;
}

function textOf(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : undefined;
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  return typeof value === 'string' ? value : undefined;
}

function isWithin(number: number, { min = -Infinity, max = Infinity }: Bounds): boolean {
  return number >= min && number <= max;
}

function describeBounds({ min, max }: Bounds, radix = 10): string {
  if (min === undefined) return max === undefined ? '' : ` up to ${max.toString(radix)}`;
  return ` from ${min.toString(radix)} ${max === undefined ? 'up' : `to ${max.toString(radix)}`}`;
}
