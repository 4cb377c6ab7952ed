import type { RawRow } from '../../api/storage';
import type { PostgresField } from './values';

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** A double holds this many digits, and each of these powers, exactly. Dividing the two rounds as `Number` does. */
const MAX_DIGITS = 15;
const POWERS = Array.from({ length: MAX_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

/** `undefined` for all but short, plain decimals. */
function plainNumber(bytes: Buffer, start: number, end: number): number | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end - first > MAX_DIGITS || end === first) return undefined;
  let value = 0;
  let decimals = 0;
  for (let at = first; at < end; at++) {
    const digit = (bytes[at] as number) - ZERO;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (digit === POINT - ZERO) decimals = end - at - 1;
    else return undefined;
  }
  if (decimals > 0) value /= POWERS[decimals] as number;
  return first > start ? -value : value;
}

/** The values of a `DataRow` message in the text format. */
export function readRow(bytes: Buffer, start: number, fields: readonly PostgresField[]): RawRow {
  const row = new Array<unknown>(bytes.readUInt16BE(start));
  let at = start + 2;
  for (let index = 0; index < row.length; index++) {
    const length = (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
    at += 4;
    if (length < 0) {
      row[index] = null;
      continue;
    }
    const field = fields[index];
    let value: unknown = field?.isNumber ? plainNumber(bytes, at, at + length) : undefined;
    if (value === undefined) {
      const text = bytes.toString(undefined, at, at + length);
      value = field?.parse ? field.parse(text) : text;
    }
    row[index] = value;
    at += length;
  }
  return row;
}
