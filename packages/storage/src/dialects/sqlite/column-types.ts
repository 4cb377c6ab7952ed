import type { ColumnDefinition, ColumnKind } from '../../api/schema';
import { NewerFormatError } from '../../errors';
import type { ColumnSpec } from '../../schema/column';
import { FORMAT_VERSION, KINDS } from '../../schema/tags';
import { copyBuffer, refuse, type Codec } from '../../values/codecs';
import { fitsDouble, INT64, toDecimal, toInteger } from '../../values/numbers';

type Typed = Pick<ColumnSpec, 'kind' | 'managed' | 'length' | 'precision' | 'scale' | 'range'>;

// The second word gives the affinity that leaves the kind's stored values as they are.
const AFFINITIES: Record<ColumnDefinition['kind'], string> = {
  null: 'BLOB',
  boolean: 'INTEGER',
  integer: 'INTEGER',
  real: 'REAL',
  bigint: 'INTEGER',
  text: 'TEXT',
  date: 'TEXT',
  binary: 'BLOB',
  json: 'TEXT',
  decimal: 'TEXT',
  day: 'TEXT',
};

// In the order of SQLite's own rules for affinity, and then the names that it does not know.
const FOREIGN_KINDS: [RegExp, ColumnKind][] = [
  [/^(?!.*(?:POINT|INTERVAL)).*INT/i, 'integer'],
  [/CHAR|CLOB|TEXT/i, 'text'],
  [/BLOB|BINARY/i, 'binary'],
  [/REAL|FLOA|DOUB/i, 'real'],
  [/^BOOL/i, 'boolean'],
  [/^(?:DATETIME|TIMESTAMP)/i, 'date'],
  [/^DATE$/i, 'day'],
  [/^(?:DECIMAL|NUMERIC)/i, 'decimal'],
  [/^JSON$/i, 'json'],
];

export function nativeType({ kind, autoIncrement, length, precision, scale }: ColumnDefinition): string {
  if (autoIncrement) return 'INTEGER';
  const size = kind === 'decimal' ? `(${precision},${scale})` : length === undefined ? '' : `(${length})`;
  return `MEDUSA_${FORMAT_VERSION}_${kind.toUpperCase()} ${AFFINITIES[kind]}${size}`;
}

export function readType(type: string, table: string, column: string): Typed {
  const [, version, word] = /^MEDUSA_(\d+)_(\w*)/i.exec(type) ?? [];
  const managed = version !== undefined;
  const kind = managed
    ? KINDS.find((known) => known === word?.toLowerCase())
    : (FOREIGN_KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'other');
  if (!kind || Number(version) > FORMAT_VERSION) throw new NewerFormatError(`Column "${column}" of "${table}"`, type);
  const [, first, second] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(type) ?? [];
  const size = first === undefined ? undefined : Number(first);
  if (kind === 'text') return { kind, managed, length: size };
  if (kind === 'decimal' && size !== undefined) return { kind, managed, precision: size, scale: Number(second ?? 0) };
  return { kind, managed, range: kind === 'integer' && !managed ? INT64 : undefined };
}

/** A foreign column may hold anything, whatever its type says. What does not fit is read as it is. */
export function codec(spec: ColumnSpec, common: Codec): Codec {
  if (spec.managed) return common;
  switch (spec.kind) {
    case 'date':
      // The form of SQLite's own date functions, with which such a column is compared as text.
      return {
        ...common,
        encode: (value) => (common.encode(value) as string).replace('T', ' ').replace(/(?:\.000)?Z$/, ''),
      };
    case 'decimal':
      return {
        encode: (value) => storedNumber(common.encode(value) as string),
        decode: (raw) => (typeof raw === 'string' ? raw : (toDecimal(raw, spec.scale) ?? copyBuffer(raw))),
      };
    case 'json':
      return { ...common, decode: (raw) => (typeof raw === 'string' && !isJson(raw) ? raw : common.decode?.(raw)) };
    default:
      return common;
  }
}

function storedNumber(digits: string): number | bigint {
  const whole = /^-?\d+(?=(?:\.0*)?$)/.exec(digits)?.[0];
  if (whole !== undefined && BigInt(whole) >= INT64[0] && BigInt(whole) <= INT64[1]) return toInteger(whole);
  return fitsDouble(digits) ? Number(digits) : refuse('SQLite keeps only about 15 digits in a NUMERIC column.');
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
