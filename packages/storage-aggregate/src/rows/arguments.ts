import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import type { Row } from './statements';

export function checkRecord(what: string, given: unknown): Row {
  if (!isPlainObject(given))
    throw new InvalidArgumentError(`${what} must be a plain object, got ${describeValue(given)}.`);
  return given;
}

/** A copy of `given`, which holds a value for each of some columns. */
export function checkColumns(what: string, given: unknown): Row {
  const values = { ...checkRecord(what, given) };
  const name = Object.keys(values).find((column) => values[column] === undefined);
  if (name === undefined) return values;
  throw new InvalidArgumentError(`${what} has undefined for ${describeValue(name)}. Give null, or leave it out.`);
}
