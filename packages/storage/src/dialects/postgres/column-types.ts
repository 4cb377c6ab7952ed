import type { ColumnDefinition, ColumnKind } from '../../api/schema';
import type { ColumnSpec } from '../../schema/column';
import { load } from '../../support/load';
import { refuse, type Codec } from '../../values/codecs';
import { integerRange } from '../../values/numbers';
import { arrayLiteral, plainArrayOid, type TypeParsers } from './values';

// `null` has a type of its own, so that a result shows when it has taken a kind.
const NATIVE_TYPES: Record<ColumnDefinition['kind'], string> = {
  null: 'character varying',
  boolean: 'boolean',
  integer: 'bigint',
  real: 'double precision',
  bigint: 'bigint',
  text: 'text',
  date: 'timestamp with time zone',
  binary: 'bytea',
  json: 'json',
  decimal: 'numeric',
  day: 'date',
};

const KINDS: Record<string, ColumnKind> = {
  bool: 'boolean',
  int2: 'integer',
  int4: 'integer',
  int8: 'integer',
  float4: 'real',
  float8: 'real',
  text: 'text',
  varchar: 'text',
  bpchar: 'text',
  name: 'text',
  citext: 'text',
  uuid: 'text',
  timestamp: 'date',
  timestamptz: 'date',
  bytea: 'binary',
  json: 'json',
  jsonb: 'json',
  numeric: 'decimal',
  date: 'day',
};

const UUID = /^(?:[\da-f]{4}-?){7}[\da-f]{4}$/i;

export function nativeType({ kind, length, precision, scale }: ColumnDefinition): string {
  if (length !== undefined) return `character varying(${length})`;
  return kind === 'decimal' ? `numeric(${precision},${scale})` : NATIVE_TYPES[kind];
}

/** The kind and limits that a native type gives. */
export function readType(
  type: string,
  modifier: number,
): Pick<ColumnSpec, 'kind' | 'length' | 'precision' | 'scale' | 'range' | 'fraction'> {
  const kind = (Object.hasOwn(KINDS, type) && KINDS[type]) || 'other';
  if (kind === 'integer') return { kind, range: integerRange(Number(type.slice(3)) * 8) };
  if (modifier < 0) return { kind };
  if (kind === 'decimal')
    return { kind, precision: (modifier - 4) >> 16, scale: (modifier - 4) & 0x400 ? 0 : (modifier - 4) & 0x3ff };
  return kind === 'text' ? { kind, length: modifier - 4 } : kind === 'date' ? { kind, fraction: modifier } : { kind };
}

export function codec({ baseType = '', labels }: ColumnSpec, common: Codec): Codec {
  const only = (accepts: (encoded: never) => boolean, reason: string): Codec => ({
    ...common,
    encode(value) {
      const encoded = common.encode(value);
      return accepts(encoded as never) ? encoded : refuse(reason);
    },
  });
  if (labels) return only((text) => labels.includes(text), `It takes one of: ${labels.join(', ')}.`);
  if (baseType === 'uuid') return only((text) => UUID.test(text), 'It takes a UUID.');
  if (baseType === 'float4') {
    return only(
      (real: number) => Number.isFinite(Math.fround(real)) && (real === 0 || Math.fround(real) !== 0),
      'It takes 32-bit reals.',
    );
  }
  if (!baseType.startsWith('_')) return common;
  const encodeItem = (item: unknown): unknown => (Array.isArray(item) ? item.map(encodeItem) : common.encode(item));
  const oid = plainArrayOid(baseType);
  return {
    encode: (value) => (Array.isArray(value) ? arrayLiteral(value.map(encodeItem)) : common.encode(value)),
    decode:
      oid === undefined
        ? undefined
        : (raw) => (load('pg') as { types: TypeParsers }).types.getTypeParser(oid, 'text')(raw as string),
  };
}
