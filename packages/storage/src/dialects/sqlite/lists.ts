import type { Bindings } from '../../sql/bindings';
import { paddedList } from '../common';

const LONGEST_PLAIN_LIST = 16;

const ITEM = `case type when 'array' then (value ->> 0) * pow(2, value ->> 1) when 'object' then unhex(value ->> 'hex') else value end`;

/** What stands inside `in (…)`. A long list travels as one JSON text, which passes the limit on bound values. */
export function listOf(values: readonly unknown[], bindings: Bindings): string {
  if (values.length === 0) return '';
  if (values.length <= LONGEST_PLAIN_LIST) return paddedList(values, (value) => bindings.bind(value));
  return `select ${ITEM} from json_each(${bindings.bind(`[${values.map(jsonItem).join(',')}]`)})`;
}

function jsonItem(value: unknown): string {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (Buffer.isBuffer(value)) return `{"hex":"${value.toString('hex')}"}`;
  return typeof value === 'number' ? binaryParts(value) : JSON.stringify(value);
}

/** A real as `[mantissa, exponent]`, because SQLite may read its decimal digits as a neighbouring real. */
function binaryParts(real: number): string {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(real)).buffer)[0] ?? 0n;
  const exponent = Number(bits >> 52n);
  const mantissa = (bits & (2n ** 52n - 1n)) + (exponent > 0 ? 2n ** 52n : 0n);
  return `[${real < 0 ? -mantissa : mantissa},${Math.max(exponent, 1) - 1075}]`;
}
