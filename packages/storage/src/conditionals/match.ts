import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Column } from '../api/schema';
import { backendOf } from '../dialects/backend';
import { InvalidValueError } from '../errors';
import { detailsOf } from '../schema/column';
import type { ResolvedKey, SqlContext } from '../sql/context';
import { encodeLabelled } from '../sql/raw';
import { castValue } from '../values/cast';
import { kindOf } from '../values/kind-of';
import { toDecimal } from '../values/numbers';
import type { Operator } from './nodes';

export const NOTHING = '1 = 0';

const NUMERIC = new Set(['integer', 'real', 'bigint', 'decimal']);

/** One attribute of a `where`: a value means equal, an array `in`, and null "is null". */
export function compileMatch(key: ResolvedKey, value: unknown, context: SqlContext): string {
  return Array.isArray(value) ? compileIn(key, value, context) : compileComparison(key, '=', value, context);
}

export function compileComparison(key: ResolvedKey, operator: Operator, value: unknown, context: SqlContext): string {
  const equality = operator === '=' || operator === '<>';
  if (value === null) return equality ? `${key.sql} is ${operator === '=' ? '' : 'not '}null` : NOTHING;
  const { dialect, bindings } = context;
  const { column } = key;
  const encoded = encodeOperand(key, value, context);
  if (key.sql === 'null') return NOTHING;
  const subject = equality ? equatable(key, context) : comparable(key, context);
  // PostgreSQL would read a fraction as the type of the other side, which may be an integer.
  const typed = column !== undefined || kindOf(value) !== 'real';
  if (encoded !== undefined && typed) return `${subject} ${operator} ${bindings.bind(encoded)}`;
  if (column && equality) return operator === '=' ? NOTHING : `${key.sql} is not null`;
  const digits = !column || NUMERIC.has(column.kind) ? toDecimal(value, 0) : undefined;
  return digits === undefined ? NOTHING : `${subject} ${operator} ${backendOf(dialect).number(digits, bindings)}`;
}

export function compileIn(key: ResolvedKey, values: readonly unknown[], context: SqlContext): string {
  const encoded: unknown[] = [];
  let hasNull = false;
  for (const value of values) {
    if (value === null) hasNull = true;
    else {
      const item = encodeOperand(key, value, context);
      if (item !== undefined) encoded.push(item);
    }
  }
  if (encoded.length === 0 || key.sql === 'null') return hasNull ? `${key.sql} is null` : NOTHING;
  const list = `${equatable(key, context)} ${backendOf(context.dialect).inList(encoded, false, context.bindings, key.column)}`;
  return hasNull ? `(${list} or ${key.sql} is null)` : list;
}

export function comparable({ sql, column }: ResolvedKey, { dialect }: SqlContext): string {
  return column ? dialect.comparable(sql, column) : sql;
}

/** Decimals are stored in one spelling, so they are equal exactly when their stored forms are. */
function equatable(key: ResolvedKey, context: SqlContext): string {
  return key.column?.kind === 'decimal' ? key.sql : comparable(key, context);
}

/** Gives `undefined` for a value that the column cannot hold. */
function encodeOperand({ sql, column }: ResolvedKey, value: unknown, { dialect }: SqlContext): unknown {
  if (value === undefined || typeof value === 'function' || typeof value === 'symbol') {
    throw new InvalidArgumentError(`Cannot compare ${sql} with ${describeValue(value)}. Use null for no value.`);
  }
  return column ? encodeFor(column, value) : encodeLabelled(value, `the comparison with ${sql}`, dialect);
}

function encodeFor(column: Column, value: unknown): unknown {
  try {
    return detailsOf(column).encodeOperand(castValue(column, value));
  } catch (error) {
    if (error instanceof InvalidValueError) return undefined;
    throw error;
  }
}
