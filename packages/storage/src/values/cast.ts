import { types } from 'node:util';
import type { Column } from '../api/schema';
import { parseDate } from './dates';
import { fitsDouble, toDecimal, toInteger } from './numbers';

const BOOLEANS = new Map<unknown, boolean>([
  ...['true', '1', 1, 1n].map((form) => [form, true] as const),
  ...['false', '0', 0, 0n].map((form) => [form, false] as const),
]);

/**
 * Text from a URL or a form as the column's type, and conversions between numbers, bigints and booleans that lose
 * nothing. Anything else is returned unchanged.
 */
export function castValue(column: Column, value: unknown): unknown {
  switch (column.kind) {
    case 'integer':
      return typeof value === 'number' ? value : (wholeNumber(value) ?? value);
    case 'bigint': {
      const whole = wholeNumber(value);
      return whole === undefined ? value : BigInt(whole);
    }
    case 'real':
      if (typeof value === 'boolean') return Number(value);
      return (typeof value === 'string' || typeof value === 'bigint') && fitsDouble(String(value))
        ? Number(value)
        : value;
    case 'boolean':
      return BOOLEANS.get(value) ?? value;
    case 'date':
      return typeof value === 'string' ? (parseDate(value) ?? value) : value;
    case 'day':
      return types.isDate(value) && value.getTime() % 86_400_000 === 0 ? value.toISOString().slice(0, -14) : value;
    default:
      return value;
  }
}

function wholeNumber(value: unknown): number | bigint | undefined {
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'number') return Number.isSafeInteger(value) ? value : undefined;
  const digits = toDecimal(value, 0);
  return digits === undefined || digits.includes('.') ? undefined : toInteger(digits);
}
