import type { Column, ColumnKind } from '../api/schema';
import { tagAround } from '../values/json';
import { plainLiteral } from './common';

export interface Conversions {
  /** The text that `encode` gives this value for a text column. */
  text(column: Column): string;
  base64(column: Column): string;
  jsonString(text: string): string;
  concat(parts: string[]): string;
}

/** SQL for a column's values as text or JSON, spelled exactly as `encode` spells them. */
export function convertedValue(column: Column, kind: ColumnKind, sql: Conversions): string {
  if (kind !== 'json') return sql.text(column);
  switch (column.kind) {
    case 'bigint':
    case 'date':
    case 'binary': {
      const [before, after] = tagAround(column.kind);
      const value = column.kind === 'binary' ? sql.base64(column) : sql.text(column);
      return sql.concat([plainLiteral(before), value, plainLiteral(after)]);
    }
    case 'text':
    case 'decimal':
    case 'day':
      return sql.jsonString(sql.text(column));
    default:
      return sql.text(column);
  }
}
