import type { MedusaError } from '@medusa/core-object';
import {
  connectionLost,
  ForeignKeyViolationError,
  messageOf,
  NotNullViolationError,
  queryFailed,
  UniqueViolationError,
} from '../../errors';
import { isCode, scan, unquote } from '../../sql/scanner';

export interface ServerError {
  severity?: string;
  code?: string;
  table?: string;
  detail?: string;
  routine?: string;
}

const RETRYABLE = new Set(['40001', '40P01', '55P03']);

export function translatePostgresError(cause: unknown, sql: string): MedusaError {
  const { severity, code = '', table, detail } = cause as ServerError;
  // 08P01 is a malformed request, which the connection survives.
  if (severity === undefined || severity === 'FATAL' || /^(?:08(?!P01)|57P0)/.test(code)) return connectionLost(cause);
  if (code === '23505') return new UniqueViolationError(table, keyColumns(detail ?? ''), { cause });
  if (code === '23503') return new ForeignKeyViolationError(messageOf(cause), { cause });
  if (code === '23502') return new NotNullViolationError(messageOf(cause), { cause });
  return queryFailed(cause, sql, RETRYABLE.has(code));
}

/** Reads `(a, "b c")=(…)`, which stands in the detail in every language. */
function keyColumns(detail: string): string[] {
  const tokens = scan(detail.slice(detail.indexOf('('), detail.indexOf('(') + 5000), 'postgres').filter(isCode);
  const columns: string[] = [];
  for (let at = 1; at < tokens.length; at += 2) {
    columns.push(unquote(tokens[at]?.text ?? ''));
    const following = tokens[at + 1]?.text;
    if (following !== ',') return following === ')' ? columns : [];
  }
  return [];
}
