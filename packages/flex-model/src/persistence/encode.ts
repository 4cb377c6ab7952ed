import { describeValue } from '@medusa/core-object';
import { InvalidValueError, NotNullViolationError, type Column, type Dialect } from '@medusa/storage';
import { draftColumn } from '@medusa/storage/engine';
import type { ModelType } from '../model/model-type';
import { isStateful } from '../model/state';

export type Encoder = (value: unknown) => unknown;

export function unstorable(table: string, name: string, value: unknown): InvalidValueError {
  const advice = isStateful(value)
    ? 'To store a model in another, declare a relation.'
    : 'Give a finite number, a bigint, a boolean, a string, a valid Date, a Buffer, an array, a plain object or null.';
  return new InvalidValueError(`Cannot store ${describeValue(value)} in "${name}" of "${table}". ${advice}`);
}

/** Encodes any value, `null` included. A declared field keeps its rules even where its column is looser. */
export function encoderFor(dialect: Dialect, type: ModelType, column: Column): Encoder {
  const { face, table } = type;
  const declared = type.fields.get(column.name)?.definition;
  const encode: Encoder = face.cast
    ? (value) => {
        const cast = value === null ? null : face.cast!(column, value);
        return cast === null ? null : column.encode(cast);
      }
    : (value) => (value === null ? null : column.encode(value));
  if (!declared) return encode;

  const isLooser = declared.kind !== 'null' && (declared.kind !== column.kind || declared.length !== column.length);
  const strict = isLooser ? draftColumn(dialect, table, declared) : undefined;
  return (value) => {
    if (value === null) {
      if (declared.nullable === false) throw new NotNullViolationError(`"${column.name}" of "${table}".`);
    } else if (declared.kind === 'text' && typeof value !== 'string') {
      throw new InvalidValueError(
        `"${column.name}" of "${table}" is declared as a string, got ${describeValue(value)}.`,
      );
    } else strict?.encode(value);
    return encode(value);
  };
}
