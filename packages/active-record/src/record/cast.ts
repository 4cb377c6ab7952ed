import type { Column } from '@medusa/storage';
import { castValue } from '@medusa/storage/engine';

/** A form has only text, and sends `''` for a field that was left empty. */
export function castForColumn(column: Column, value: unknown): unknown {
  if (typeof value !== 'string') return castValue(column, value);
  const { kind } = column;
  if (kind === 'text' || kind === 'json') return value;
  const text = kind === 'other' || kind === 'binary' ? value : value.trim();
  return text === '' ? null : castValue(column, text);
}
