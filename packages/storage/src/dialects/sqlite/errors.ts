import type { MedusaError } from '@medusa/core-object';
import {
  ConnectionError,
  ForeignKeyViolationError,
  messageOf,
  NotNullViolationError,
  QueryError,
  queryFailed,
  UniqueViolationError,
} from '../../errors';
import { targetTable } from '../../sql/classify';

function codeOf(error: unknown): string {
  return String((error as { code?: string } | undefined)?.code);
}

export function isBusy(error: unknown): boolean {
  return /^SQLITE_BUSY(?!_SNAPSHOT)/.test(codeOf(error));
}

export function translateSqliteError(cause: unknown, sql: string): MedusaError {
  const code = codeOf(cause);
  const message = messageOf(cause).replace(/^SQLITE_\w+: /, '');
  const key = /^UNIQUE constraint failed: (.*)$/s.exec(message)?.[1];
  if (key !== undefined) return uniqueViolation(key, targetTable(sql, 'sqlite'), cause);
  if (message.startsWith('FOREIGN KEY constraint')) return new ForeignKeyViolationError(message, { cause });
  if (message.startsWith('NOT NULL constraint')) return new NotNullViolationError(message, { cause });
  if (/^SQLITE_(?:CANTOPEN|NOTADB)/.test(code)) return new ConnectionError(message, { cause });
  if (code.startsWith('SQLITE_BUSY')) {
    return new QueryError('Another connection kept the SQLite database locked for too long.', {
      cause,
      retryable: true,
    });
  }
  return queryFailed(cause, sql);
}

/** SQLite lists `table.column` pairs with no quoting, so the statement's own table settles where the name ends. */
function uniqueViolation(key: string, target: string | undefined, cause: unknown): UniqueViolationError {
  if (key.startsWith("index '")) return new UniqueViolationError(target, [], { cause });
  const named = target !== undefined && key.toLowerCase().startsWith(`${target.toLowerCase()}.`);
  const table = key.slice(0, named ? target.length : key.indexOf('.'));
  return new UniqueViolationError(table, key.slice(table.length + 1).split(`, ${table}.`), { cause });
}
