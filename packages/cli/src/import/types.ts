import type { ColumnDefinition, Table } from '@medusa/storage';
import type { ReadOptions } from '../read/options';
import type { Dataset, Field } from '../survey/dataset';
import type { Kind, Verdict } from '../survey/survey';
import type { Converter } from '../values/convert';

export interface ImportOptions extends ReadOptions {
  pk?: string[];
  upsert?: boolean;
  type?: { column: string; kind: Kind }[];
}

/** One field of one file, on its way into a column. */
export interface Feed extends Verdict {
  dataset: Dataset;
  field: Field;
  column: string;
  /** Whether `--pk` names it, and in which place. */
  keyPosition: number | undefined;
}

/** How one file's rows become rows of a table. */
export interface Source {
  dataset: Dataset;
  mappings: { field: Field; column: string; convert: Converter }[];
}

export interface TablePlan {
  table: string;
  /** The table as it was before the import. */
  existing: Table | undefined;
  primaryKey: readonly string[];
  columns: ColumnDefinition[];
  /** The columns by which the files' rows are told apart. Empty when the database numbers the rows. */
  key: readonly string[];
  sources: Source[];
}
