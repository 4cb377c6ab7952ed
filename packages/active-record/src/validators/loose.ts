import { types } from 'node:util';
import { isSameValue } from '@medusa/flex-model/engine';
import { textOf } from '../validation/validator';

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

/** Equality as a form sees it: `'1'` is `1` and `true`. Two strings must match exactly, as they may be passwords. */
export function looselyEqual(a: unknown, b: unknown): boolean {
  const [left, right] = [asFormText(a), asFormText(b)];
  if (left === undefined || right === undefined) return isSameValue(a, b);
  if (left === right || (typeof a === 'string' && typeof b === 'string')) return left === right;
  return numberOf(left) !== undefined && numberOf(right) !== undefined && compareLoosely(left, right) === 0;
}

const timeOf = (value: unknown): number =>
  types.isDate(value) ? value.getTime() : typeof value === 'string' ? Date.parse(value) : NaN;

function sign<T extends string | number | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Orders numbers, dates or text. `NaN` for values that have no order. */
export function compareLoosely(a: unknown, b: unknown): number {
  if (types.isDate(a) || types.isDate(b)) return timeOf(a) - timeOf(b);
  const [left, right] = [numberOf(a), numberOf(b)];
  if (left !== undefined && right !== undefined) return sign(left, right);
  return typeof a === 'string' && typeof b === 'string' && left === right ? sign(a, b) : NaN;
}
