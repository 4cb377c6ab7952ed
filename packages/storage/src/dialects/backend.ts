import type { Dialect } from '../api/dialect';
import type { Column, ColumnDefinition, Table } from '../api/schema';
import type { InsertOptions } from '../api/storage';
import type { Pattern } from '../conditionals/patterns';
import type { RawRow } from '../api/storage';
import type { Session, SessionSettings } from '../connection/session';
import type { ColumnSpec } from '../schema/column';
import type { Step } from '../schema/plan';
import type { TableSpec } from '../schema/table';
import type { Bindings } from '../sql/bindings';
import type { Codec, Spelling } from '../values/codecs';

export interface Insertion extends InsertOptions {
  table: Table;
  columns: readonly Column[];
  rows: readonly (readonly unknown[])[];
}

/** Everything that differs between the databases. `Dialect` is the part that other packages see. */
export interface Backend extends Dialect {
  readonly spelling: Spelling;
  /** False where a schema change commits the open transaction. */
  readonly transactionalSchema: boolean;

  /** `driver` is the module that made the connection. */
  createSession(connection: object, settings: SessionSettings, driver: unknown): Session;

  /** What follows the subject of a list test, such as `in (?, ?)`. */
  inList(encoded: readonly unknown[], negated: boolean, bindings: Bindings, column?: Column): string;
  /** An operand for decimal digits that the other side's type may not hold. */
  number(digits: string, bindings: Bindings): string;
  /** A decimal column plus these digits, where a plain `+` would not be exact. */
  decimalSum?(column: Column, digits: string, bindings: Bindings): string;
  /** `sql` as case-sensitive text. */
  textOf(sql: string, column: Column | undefined): string;
  like(text: string, pattern: Pattern, bindings: Bindings): string;
  contains(text: string, places: string[][], bindings: Bindings): string;

  nativeType(definition: ColumnDefinition): string;
  /** The column's codec, given the one that its kind has on every database. */
  codec(spec: ColumnSpec, common: Codec): Codec;
  describe(session: Session, table: string): Promise<TableSpec | undefined>;
  tableNames(session: Session): Promise<string[]>;
  /** The tables that have an enforced foreign key to this one. */
  referrers(session: Session, table: string): Promise<string[]>;
  /** Refuses a name for a new table or column that the database keeps for itself. */
  isReserved(name: string, role: 'table' | 'column'): boolean;
  apply(session: Session, step: Step): Promise<void>;
  /** Where the keys of an insert can be known without `returning`: a function that gives them afterwards. */
  countsKeys?(session: Session, insertion: Insertion): Promise<(() => Promise<RawRow[]>) | undefined>;
  /** The statements of a bulk insert, in order. Those with a `count` insert that many rows. */
  insert(
    insertion: Insertion,
    session: Session,
  ): Iterable<{ sql: string; values: readonly unknown[]; count?: number }, void, void>;
}

export function backendOf(dialect: Dialect): Backend {
  return dialect as Backend;
}
