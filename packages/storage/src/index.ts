export type { Dialect } from './api/dialect';
export type {
  Column,
  ColumnDefinition,
  ColumnKind,
  Decoder,
  ForeignKey,
  ForeignKeyDefinition,
  Index,
  IndexDefinition,
  Schema,
  SchemaChange,
  Table,
} from './api/schema';
export type {
  ConnectOptions,
  InsertOptions,
  NamedRows,
  Params,
  QueryEvent,
  RawRow,
  Row,
  Statement,
  Storage,
} from './api/storage';
export { db } from './conditionals/db';
export type { Conditional, Key, Raw } from './conditionals/nodes';
export { connect } from './connect';
export {
  ConnectionError,
  ForeignKeyViolationError,
  InvalidNameError,
  InvalidValueError,
  NewerFormatError,
  NotNullViolationError,
  QueryError,
  SchemaChangeError,
  StaleSchemaError,
  TransactionClosedError,
  UniqueViolationError,
} from './errors';
export { findStorage, getStorage } from './registry';
export { applySchemaChanges } from './schema/apply-on-knex';
