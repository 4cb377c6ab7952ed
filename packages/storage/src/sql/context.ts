import type { Dialect } from '../api/dialect';
import type { Column } from '../api/schema';
import type { Key } from '../conditionals/nodes';
import type { Bindings } from './bindings';

/** `{ sql: 'null' }` stands for a field that no row has yet. */
export interface ResolvedKey {
  sql: string;
  column?: Column;
}

export interface SqlContext {
  dialect: Dialect;
  bindings: Bindings;
  resolve(key: Key): ResolvedKey;
  /** Called for each unquoted `alias.name` in raw SQL. A string that it returns replaces both parts. */
  qualify?(alias: string, name: string): string | undefined;
}
