import { describeValue } from '@medusa/core-object';
import type { Dialect } from '../api/dialect';
import type { Column, ColumnDefinition, ColumnKind } from '../api/schema';
import { backendOf, type Backend } from '../dialects/backend';
import { InvalidValueError } from '../errors';
import { castValue } from '../values/cast';
import { codecFor, type Codec, type Limits } from '../values/codecs';
import { INT64 } from '../values/numbers';
import { normalizeDefinition } from './definition';

/** A column as plain data, read from the database's catalog. */
export interface ColumnSpec extends Limits {
  name: string;
  kind: ColumnKind;
  managed: boolean;
  nativeType: string;
  nullable: boolean;
  autoIncrement: boolean;
  generated: boolean;
  hasDefault: boolean;
  /** The raw value, or the text, of a constant default. */
  rawDefault?: unknown;
  /** The type without its modifiers. */
  baseType?: string;
  /** The only values that an enum takes. */
  labels?: string[];
  /** How a server's results describe this column. */
  signature?: string;
}

interface Details {
  spec: ColumnSpec;
  /** `encode` for a comparison, where length and precision set no limit. */
  encodeOperand: Codec['encode'];
}

const DETAILS = Symbol('details');

export function detailsOf(column: Column): Details {
  return (column as Column & { [DETAILS]: Details })[DETAILS];
}

export function buildColumn(backend: Backend, table: string, spec: ColumnSpec): Column {
  const codecOf = (from: ColumnSpec): Codec => backend.codec(from, codecFor(from.kind, from, backend.spelling));
  const { encode, decode } = codecOf(spec);
  const unlimited = codecOf({ ...spec, length: undefined, maxBytes: undefined, fraction: undefined });
  const { name, kind, managed, nativeType, nullable, autoIncrement, generated, hasDefault, rawDefault } = spec;
  const column: Column = {
    ...{ name, kind, managed, nativeType, nullable, autoIncrement, generated, hasDefault, decode },
    quotedName: backend.quote(name),
    length: spec.length,
    precision: spec.precision,
    scale: spec.scale,
    // Made anew each time, so that no two models share a default object.
    get defaultValue() {
      if (rawDefault === undefined || rawDefault === null) return undefined;
      return castValue(column, decode ? decode(rawDefault) : rawDefault);
    },
    encode(value) {
      try {
        return encode(value);
      } catch (cause) {
        if (!(cause instanceof InvalidValueError)) throw cause;
        const subject = `Column "${name}" of "${table}" cannot hold ${describeValue(value)}.`;
        throw new InvalidValueError(`${subject} ${cause.message}`, { cause });
      }
    },
  };
  const details: Details = { spec, encodeOperand: unlimited.encode };
  return Object.freeze(Object.defineProperty(column, DETAILS, { value: details }));
}

/** The column that a definition would give, so that values can be checked before the schema changes. */
export function draftColumn(dialect: Dialect, table: string, definition: ColumnDefinition): Column {
  const backend = backendOf(dialect);
  const normal = normalizeDefinition(backend, table, definition);
  const { default: value, nullable = true, autoIncrement = false, ...rest } = normal;
  const spec: ColumnSpec = {
    ...rest,
    nullable,
    autoIncrement,
    range: autoIncrement ? INT64 : undefined,
    managed: !autoIncrement,
    nativeType: backend.nativeType(normal),
    generated: false,
    hasDefault: value !== undefined,
  };
  const column = buildColumn(backend, table, spec);
  return value === undefined ? column : buildColumn(backend, table, { ...spec, rawDefault: column.encode(value) });
}
