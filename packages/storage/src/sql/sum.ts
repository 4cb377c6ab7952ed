import type { Column } from '../api/schema';
import { backendOf } from '../dialects/backend';
import { roundDecimal } from '../values/numbers';
import type { SqlContext } from './context';

/** A numeric column plus a finite step, keeping every digit. Null counts as 0, and a step is rounded to the scale. */
export function compileSum(
  column: Column,
  step: number | bigint,
  { dialect, bindings }: Pick<SqlContext, 'dialect' | 'bindings'>,
): string {
  const backend = backendOf(dialect);
  const start = `coalesce(${column.quotedName}, 0)`;
  if (column.kind !== 'decimal') return `${start} + ${bindings.bind(step)}`;
  const digits = roundDecimal(step, column.scale);
  return backend.decimalSum?.(column, digits, bindings) ?? `${start} + ${backend.number(digits, bindings)}`;
}
