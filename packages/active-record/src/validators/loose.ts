import { types } from 'node:util';
import { isSameValue } from '@medusa/flex-model/engine';
import { textOf } from '../validation/validator';
import { parseByFormat, parseIso, US_DAY } from './date-format';

export const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A number, a bigint, or text that spells one. Long whole numbers keep every digit. */
export function numberOf(value: unknown): number | bigint | undefined {
  if (typeof value === 'bigint') return value;
  const number = typeof value === 'string' && NUMBER.test(value.trim()) ? Number(value) : value;
  if (typeof number !== 'number' || !Number.isFinite(number)) return undefined;
  const isLong = typeof value === 'string' && !Number.isSafeInteger(number) && INTEGER.test(value.trim());
  return isLong ? BigInt(value) : number;
}

const asFormText = (value: unknown) => (typeof value === 'boolean' ? String(Number(value)) : textOf(value ?? ''));

/** As the `date` rule reads it, so text with no zone is UTC. */
const dateIn = (text: string): Date | undefined => parseIso(text) ?? parseByFormat(text, US_DAY);

function timeOf(value: unknown): number {
  if (typeof value === 'string') return dateIn(value)?.getTime() ?? Date.parse(value);
  return types.isDate(value) ? value.getTime() : NaN;
}

/** Equality as a form sees it: `'1'` is `1` and `true`. Two strings must match exactly, as they may be passwords. */
export function looselyEqual(a: unknown, b: unknown): boolean {
  if (types.isDate(a) || types.isDate(b)) return timeOf(a) === timeOf(b);
  const [left, right] = [asFormText(a), asFormText(b)];
  if (left === undefined || right === undefined) return isSameValue(a, b);
  if (left === right || (typeof a === 'string' && typeof b === 'string')) return left === right;
  return numberOf(left) !== undefined && numberOf(right) !== undefined && compareLoosely(left, right) === 0;
}

function sign<T extends string | number | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Orders numbers, dates or text. `NaN` for values that have no order. */
export function compareLoosely(a: unknown, b: unknown): number {
  if (types.isDate(a) || types.isDate(b)) return timeOf(a) - timeOf(b);
  const [left, right] = [numberOf(a), numberOf(b)];
  if (left !== undefined && right !== undefined) return sign(left, right);
  if (typeof a !== 'string' || typeof b !== 'string' || left !== right) return NaN;
  return dateIn(a) && dateIn(b) ? timeOf(a) - timeOf(b) : sign(a, b);
}
