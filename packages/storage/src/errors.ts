import { MedusaError } from '@medusa/core-object';

export class UniqueViolationError extends MedusaError {
  readonly table: string | undefined;
  /** The columns of the violated key. Empty for an index on an expression. */
  readonly columns: readonly string[];

  constructor(table: string | undefined, columns: readonly string[], options?: ErrorOptions) {
    const key = columns.length > 0 ? columns.map((name) => `"${name}"`).join(', ') : 'unique key';
    const place = table === undefined ? '' : ` of "${table}"`;
    super(
      'UNIQUE_VIOLATION',
      `Another row${place} has the same ${key}. Use another value, or update that row.`,
      options,
    );
    this.table = table;
    this.columns = columns;
  }
}

export class ForeignKeyViolationError extends MedusaError {
  constructor(detail: string, options?: ErrorOptions) {
    super('FOREIGN_KEY_VIOLATION', `A row would refer to a row that does not exist: ${detail}`, options);
  }
}

export class NotNullViolationError extends MedusaError {
  constructor(detail: string, options?: ErrorOptions) {
    super('NOT_NULL_VIOLATION', `A required column was given no value: ${detail}`, options);
  }
}

/** The database could not be reached or opened, or the connection was lost or closed. */
export class ConnectionError extends MedusaError {
  constructor(message: string, options?: ErrorOptions) {
    super('CONNECTION_FAILED', message, options);
  }
}

export class QueryError extends MedusaError {
  /** True after a deadlock, a serialization failure or a lock timeout: the whole transaction may be tried again. */
  readonly retryable: boolean;

  constructor(message: string, options?: ErrorOptions & { retryable?: boolean }) {
    super('QUERY_FAILED', message, options);
    this.retryable = options?.retryable ?? false;
  }
}

/** Work was started inside a transaction, and went on after that transaction had ended. */
export class TransactionClosedError extends MedusaError {
  constructor() {
    super(
      'TRANSACTION_CLOSED',
      'The transaction in which this work began has already ended. Await the work inside the transaction, or start it from afterCommit().',
    );
  }
}

export class InvalidValueError extends MedusaError {
  constructor(message: string, options?: ErrorOptions) {
    super('INVALID_VALUE', message, options);
  }
}

export class InvalidNameError extends MedusaError {
  constructor(message: string, options?: ErrorOptions) {
    super('INVALID_NAME', message, options);
  }
}

export class SchemaChangeError extends MedusaError {
  constructor(message: string, options?: ErrorOptions) {
    super('SCHEMA_CHANGE_REFUSED', message, options);
  }
}

/** A statement was written for a table that has since changed. The schema cache is fresh again: rebuild and retry. */
export class StaleSchemaError extends MedusaError {
  constructor(table: string, options?: ErrorOptions) {
    super('STALE_SCHEMA', `Table "${table}" changed after this statement was written. Try again.`, options);
  }
}

export class NewerFormatError extends MedusaError {
  constructor(subject: string, found: string) {
    super(
      'NEWER_FORMAT',
      `${subject} was written in a newer format (${found}) and has been left untouched. Upgrade @medusa/storage to use it.`,
    );
  }
}

export function messageOf(error: unknown): string {
  const { message, code } = (error ?? {}) as { message?: string; code?: string };
  return message || code || String(error);
}

export function queryFailed(cause: unknown, sql: string, retryable = false): QueryError {
  const shown = sql.length > 200 ? `${sql.slice(0, 200)}…` : sql;
  // Account statements carry their secrets in the SQL text.
  const place = /password|identified/i.test(sql) ? '' : ` (in: ${shown})`;
  return new QueryError(messageOf(cause) + place, { cause, retryable });
}

export function connectionLost(cause: unknown): ConnectionError {
  return new ConnectionError(`The database connection was lost: ${messageOf(cause)}`, { cause });
}
