import type { ColumnKind } from '@medusa/storage';
import { toJson } from '../output/value-text';
import { parseJson } from '../read/json-values';
import { isInstant, isoText, readDate, readSerialDate, type DateOrder, type DateParts } from './dates';
import { isExactReal, plainNumber, type DecimalMark } from './numbers';

/** How a field's values are spelled. */
export interface Spelling {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  /** They are all dates, so as text too they take their ISO form. */
  dates?: boolean;
  /** They are all numbers, or all days, in the spelling that JavaScript and the databases use. */
  plain?: 'numbers' | 'days';
  /** The user named the kind, which allows readings that would be unsafe as guesses. */
  insisted?: boolean;
  /** They come from JSON, where a string is a string. */
  typed?: boolean;
}

/** Gives `undefined` for a value that is not of the kind. Is never given `null`. */
export type Converter = (value: unknown) => unknown;

const TRUTH: Record<string, boolean> = { true: true, false: false, 1: true, 0: false };
const INSISTED_TRUTH = { ...TRUTH, yes: true, no: false, y: true, n: false, t: true, f: false, on: true, off: false };
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

function fromText(kind: ColumnKind, { decimal, dateOrder, dates, insisted }: Spelling): (text: string) => unknown {
  const number = (text: string): string | undefined => {
    if (decimal) return plainNumber(text, decimal, insisted);
    const [point, comma] = [plainNumber(text, 'point', insisted), plainNumber(text, 'comma', insisted)];
    return point && comma && point !== comma ? undefined : (point ?? comma);
  };
  const date = (text: string): DateParts | undefined =>
    readDate(text, dateOrder) ?? (insisted ? readSerialDate(text) : undefined);

  switch (kind) {
    case 'boolean': {
      const words = new Map(Object.entries(insisted ? INSISTED_TRUTH : TRUTH));
      return (text) => words.get(text) ?? words.get(text.toLowerCase());
    }
    case 'integer':
    case 'bigint':
      return (text) => {
        const digits = /^(-?\d+)(?:\.0+)?$/.exec(number(text) ?? '')?.[1];
        if (digits === undefined) return undefined;
        return kind === 'integer' && Number.isSafeInteger(Number(digits)) ? Number(digits) + 0 : BigInt(digits);
      };
    case 'real':
      return (text) => {
        const plain = number(text);
        return plain !== undefined && (insisted || isExactReal(plain)) ? Number(plain) + 0 : undefined;
      };
    case 'decimal':
      return number;
    case 'day':
      return (text) => {
        const parts = date(text);
        return parts && (!parts.time || !/[1-9]/.test(parts.time + (parts.zone ?? ''))) ? parts.day : undefined;
      };
    case 'date':
      return (text) => {
        const parts = date(text);
        if (!parts) return undefined;
        const inUtc = { day: parts.day, time: parts.time ?? '00:00:00', zone: parts.zone ?? 'Z' };
        return insisted || isInstant(inUtc) ? new Date(isoText(inUtc)) : undefined;
      };
    case 'binary':
      return (text) => (text.length % 4 === 0 && BASE64.test(text) ? Buffer.from(text, 'base64') : undefined);
    case 'json':
      return (text) => {
        const value = parseJson(text);
        return value === undefined && !insisted ? text : value;
      };
    default:
      return dates && !insisted ? (text) => isoText(date(text) ?? { day: text }) : (text) => text;
  }
}

const isNumberKind = (kind: ColumnKind): boolean => kind === 'integer' || kind === 'real';

/** Turns a field's values, as the file has them, into values for a column of this kind. */
export function converter(kind: ColumnKind, spelling: Spelling): Converter {
  // Adding zero turns -0, which no database keeps, into 0.
  if (spelling.plain === 'numbers' && isNumberKind(kind)) return (text) => Number(text) + 0;
  if (spelling.plain === 'days' && kind === 'day') return (text) => text;
  const read = fromText(kind, spelling);
  if (!spelling.typed) return read as Converter;
  if (kind === 'json' || kind === 'other') return (value) => value;
  const readNumber = fromText(kind, { ...spelling, decimal: 'point' });
  const takesStrings = spelling.insisted || !(isNumberKind(kind) || kind === 'boolean');
  return (value) => {
    if (typeof value === 'string') return takesStrings ? read(value) : undefined;
    if (typeof value === 'number' && (kind === 'real' || (kind === 'integer' && Number.isSafeInteger(value)))) {
      return value + 0;
    }
    if (typeof value === 'object' && !spelling.insisted) return undefined;
    return readNumber(toJson(value));
  };
}
