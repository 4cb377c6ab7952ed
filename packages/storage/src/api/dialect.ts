import type { Bindings } from '../sql/bindings';
import type { Column, Table } from './schema';

export interface Dialect {
  readonly name: 'sqlite' | 'postgres' | 'mariadb';
  quote(name: string): string;
  /** Throws `InvalidNameError` for a name that the database would refuse or cut short. */
  checkName(name: string): void;
  readonly maxLabelBytes: number;
  /** Whether null sorts first in ascending order. */
  readonly nullsFirst: boolean;
  /** `' for update'`, or nothing where a transaction is already exclusive. */
  readonly forUpdate: string;
  /** With a leading space, or empty. */
  limit(limit: number | undefined, offset: number | undefined, bindings: Bindings): string;
  /** Select-list text that reads a column exactly through `read`. `position` is its index in the result. */
  selectColumn(quotedAlias: string, column: Column, position: number): string;
  /** All the table's columns, in order, from `position` on. */
  selectAll(quotedAlias: string, table: Table, position: number): string;
  /** `sql`, a reference to `column`, in a form that can be compared, ordered and grouped. */
  comparable(sql: string, column: Column): string;
}
