import type { Decoder } from '../../api/schema';
import type { Field } from '../../connection/session';
import { copyBuffer } from '../../values/codecs';
import { decodeDate } from '../../values/dates';
import { decodeJson } from '../../values/json';
import { toInteger, wholeAsInteger } from '../../values/numbers';

export interface FieldDescription {
  name: string;
  tableID: number;
  dataTypeID: number;
  dataTypeModifier: number;
}

export interface PostgresField extends Field {
  /** From the server's text to the raw value. */
  parse: ((text: string) => unknown) | undefined;
  /** Whether `parse` gives for short digits what `Number` does. */
  isNumber: boolean;
}

export interface TypeParsers {
  getTypeParser(oid: number, format: 'text'): (text: string) => unknown;
}

const OID = {
  bool: 16,
  bytea: 17,
  int8: 20,
  int2: 21,
  int4: 23,
  oid: 26,
  json: 114,
  float4: 700,
  float8: 701,
  timestamp: 1114,
  timestamptz: 1184,
  numeric: 1700,
  jsonb: 3802,
};

/** Arrays of booleans, small integers, text, reals and UUIDs. Other arrays stay as their text. */
const ARRAY_OIDS = new Map(
  Object.entries({
    _bool: 1000,
    _int2: 1005,
    _int4: 1007,
    _text: 1009,
    _varchar: 1015,
    _float4: 1021,
    _float8: 1022,
    _uuid: 2951,
  }),
);
const PLAIN_ARRAYS = new Set(ARRAY_OIDS.values());

const PARSERS = new Map<number, (text: string) => unknown>([
  [OID.bool, (text) => text === 't'],
  [OID.bytea, parseBytes],
  [OID.int8, toInteger],
  ...[OID.int2, OID.int4, OID.oid, OID.float4, OID.float8].map((oid) => [oid, Number] as const),
]);

const DECODERS = new Map<number, Decoder>([
  [OID.timestamp, decodeDate],
  [OID.timestamptz, decodeDate],
  [OID.json, (raw) => decodeJson(raw as string)],
  [OID.jsonb, (raw) => decodeJson(raw as string)],
  [OID.bytea, copyBuffer],
]);

export function plainArrayOid(type: string): number | undefined {
  return ARRAY_OIDS.get(type);
}

export function signatureOf({ name, tableID, dataTypeID, dataTypeModifier }: FieldDescription): string {
  return `${tableID}:${dataTypeID}:${dataTypeModifier}:${name}`;
}

export function fieldOf(field: FieldDescription, parsers: TypeParsers): PostgresField {
  const type = field.dataTypeID;
  let decoder = DECODERS.get(type);
  // The sum of an integer column is a numeric here, and an integer on SQLite.
  if (type === OID.numeric && field.tableID === 0 && field.dataTypeModifier === -1) decoder = wholeAsInteger;
  const parse = PARSERS.get(type);
  if (PLAIN_ARRAYS.has(type)) decoder = parsers.getTypeParser(type, 'text') as Decoder;
  return {
    name: field.name,
    signature: signatureOf(field),
    parse,
    decoder,
    isNumber: parse === Number || type === OID.int8,
  };
}

/** A Buffer travels in binary, and all else as text. */
export function toText(value: unknown): unknown {
  if (value === null || value === undefined) return null;
  return typeof value === 'string' || Buffer.isBuffer(value) ? value : `${value as number}`;
}

export function arrayLiteral(values: readonly unknown[]): string {
  return `{${values.map(arrayItem).join(',')}}`;
}

function arrayItem(value: unknown): string {
  if (typeof value === 'string') return /["\\]/.test(value) ? `"${value.replace(/["\\]/g, '\\$&')}"` : `"${value}"`;
  if (value === null || value === undefined) return 'NULL';
  if (typeof value !== 'object') return `${value as number}`;
  return Array.isArray(value) ? arrayLiteral(value) : `"\\\\x${(value as Buffer).toString('hex')}"`;
}

export function parseBytes(text: string): Buffer {
  if (text.startsWith('\\x')) return Buffer.from(text.slice(2), 'hex');
  const unescape = (_: string, code: string): string => (code === '\\' ? code : String.fromCharCode(parseInt(code, 8)));
  return Buffer.from(text.replace(/\\(\\|\d{3})/g, unescape), 'latin1');
}
