import type { ForeignKey, Index, Table } from '../api/schema';
import type { Backend } from '../dialects/backend';
import { buildColumn, type ColumnSpec } from './column';
import { mergeKeys } from './links';

/** A table as plain data, read from the database's catalog. */
export interface TableSpec {
  name: string;
  columns: ColumnSpec[];
  primaryKey: string[];
  indexes: Index[];
  /** The servers give the name of an enforced key. */
  foreignKeys: (ForeignKey & { name?: string })[];
}

export function buildTable(backend: Backend, spec: TableSpec): Table {
  const columns = spec.columns.map((column) => buildColumn(backend, spec.name, column));
  const byName = new Map(columns.map((column) => [column.name, column]));
  return Object.freeze({
    name: spec.name,
    quotedName: backend.quote(spec.name),
    columns: Object.freeze(columns),
    column: (name: string) => byName.get(name),
    primaryKey: Object.freeze(spec.primaryKey),
    indexes: Object.freeze(spec.indexes),
    foreignKeys: Object.freeze(mergeKeys(spec.foreignKeys)),
  });
}

/** Equal exactly when two definitions are. */
export function fingerprint(spec: TableSpec): string {
  return JSON.stringify(spec, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}
