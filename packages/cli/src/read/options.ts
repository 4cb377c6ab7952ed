import type { DateOrder } from '../values/dates';
import type { DecimalMark } from '../values/numbers';

export type InputFormat = 'csv' | 'tsv' | 'json' | 'jsonl';

/** What the user has said about the files. Whatever is absent is worked out. */
export interface ReadOptions {
  table?: string;
  format?: InputFormat;
  encoding?: string;
  delimiter?: string;
  headerLine?: number;
  header?: boolean;
  quotes?: boolean;
  trim?: boolean;
  padRows?: boolean;
  skipLine?: number[];
  null?: string[];
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
}

export interface ReadContext {
  /** The file's name, for messages. */
  file: string;
  options: ReadOptions;
  notice: (message: string) => void;
}
