/**
 * `null` has held only null so far. `decimal` is a string of digits, and `day` a string such as `'2024-02-29'`.
 * `other` is a native type that is passed through.
 */
export type ColumnKind =
  | 'null'
  | 'boolean'
  | 'integer'
  | 'real'
  | 'bigint'
  | 'text'
  | 'date'
  | 'binary'
  | 'json'
  | 'decimal'
  | 'day'
  | 'other';

/** Never called with null. */
export type Decoder = (raw: unknown) => unknown;

export interface Column {
  readonly name: string;
  readonly quotedName: string;
  readonly kind: ColumnKind;
  /** Medusa made this column and recorded its kind, so it may be widened. Never true of an auto-increment key. */
  readonly managed: boolean;
  readonly nativeType: string;
  readonly nullable: boolean;
  readonly autoIncrement: boolean;
  readonly generated: boolean;
  /** In characters. */
  readonly length: number | undefined;
  readonly precision: number | undefined;
  readonly scale: number | undefined;
  readonly hasDefault: boolean;
  /** The value of a constant default; `undefined` for none, or for an expression. */
  readonly defaultValue: unknown;
  /** Absent when raw values need no change. Also takes what `encode` gave, and returns fresh objects. */
  readonly decode: Decoder | undefined;
  /** The bindable form of a value other than null. Throws `InvalidValueError` for what the column cannot hold. */
  encode(value: unknown): unknown;
}

export interface Index {
  readonly name: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly table: string;
  readonly referencedColumns: readonly string[];
  /** False when it is only recorded, by the `references` of `addIndex`. */
  readonly enforced: boolean;
  readonly onDelete: 'cascade' | 'set null' | 'restrict' | 'no action' | 'set default';
}

/** A table or view. Immutable, and the same object for as long as its definition is unchanged. */
export interface Table {
  readonly name: string;
  readonly quotedName: string;
  readonly columns: readonly Column[];
  column(name: string): Column | undefined;
  readonly primaryKey: readonly string[];
  /** Indexes and unique constraints on plain columns, without the primary key and partial indexes. */
  readonly indexes: readonly Index[];
  readonly foreignKeys: readonly ForeignKey[];
}

export interface ColumnDefinition {
  name: string;
  kind: Exclude<ColumnKind, 'other'>;
  /** The default is true, except in a primary key. */
  nullable?: boolean;
  autoIncrement?: boolean;
  length?: number;
  /** A decimal with neither precision nor scale has 18 digits, 2 of them after the point. */
  precision?: number;
  scale?: number;
  default?: unknown;
}

export interface IndexDefinition {
  table: string;
  columns: readonly string[];
  unique?: boolean;
  /** Recorded, and not enforced. */
  references?: { table: string; columns: readonly string[] };
}

/** A constraint that the database enforces. It refers to a primary key or a unique index. */
export interface ForeignKeyDefinition {
  table: string;
  columns: readonly string[];
  references: { table: string; columns: readonly string[] };
  /** The default is `no action`. */
  onDelete?: ForeignKey['onDelete'];
}

export type SchemaChange =
  | {
      type: 'createTable';
      table: string;
      columns: readonly ColumnDefinition[];
      primaryKey?: readonly string[];
      unique?: readonly (readonly string[])[];
    }
  | { type: 'addColumn'; table: string; column: ColumnDefinition }
  | { type: 'widenColumn'; table: string; column: string; kind: ColumnDefinition['kind'] }
  | ({ type: 'addIndex' } & IndexDefinition)
  // Undoes the `addIndex` that has the same fields. Dropping what is not there does nothing.
  | ({ type: 'dropIndex' } & IndexDefinition)
  | ({ type: 'addForeignKey' } & ForeignKeyDefinition)
  // Drops the key that joins these columns, whatever its `onDelete`. Dropping what is not there does nothing.
  | ({ type: 'dropForeignKey' } & ForeignKeyDefinition)
  | { type: 'dropColumn'; table: string; column: string }
  | { type: 'dropTable'; table: string };

export interface Schema {
  /** Looks in the cache only. */
  peek(name: string): Table | undefined;
  /** Cached once found. A missing table is looked for again each time. */
  table(name: string): Promise<Table | undefined>;
  refresh(name: string): Promise<Table | undefined>;
  /**
   * Whether these are still the tables' definitions. In a transaction, true holds until it ends. After false, the
   * cache is fresh.
   */
  isCurrent(tables: readonly Table[]): Promise<boolean>;
  /** Sorted, without views and the database's own tables. */
  tableNames(): Promise<string[]>;
  /** False inside a transaction on MariaDB, which a schema change would commit. */
  readonly canChange: boolean;
  /**
   * Checks all the changes, then applies them under a lock that other processes respect. A function is called while
   * the lock is held, so that it can plan against what `refresh` shows.
   */
  change(plan: readonly SchemaChange[] | (() => Promise<readonly SchemaChange[]>)): Promise<void>;
}
