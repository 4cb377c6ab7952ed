import type { ColumnDefinition } from '@medusa/storage';
import type { Spelling } from '../values/convert';
import type { DecimalMark } from '../values/numbers';

export type Kind = ColumnDefinition['kind'];

export interface Sighting {
  text: string;
  line: number;
}

export interface Verdict {
  kind: Kind;
  spelling: Spelling;
  /** Why the field may not be what the user expects, and the option that settles it. */
  doubt?: { line: number; message: string };
}

/** Watches the values of one field go by, and then says what kind of column holds them all. */
export interface Survey {
  /** How many values were not empty. */
  readonly filled: number;
  /** Whether each value was an integer above the one before, which proves them unique at no cost. */
  readonly rising: boolean;
  /** The decimal mark that the field's numbers prove. */
  readonly decimal?: DecimalMark;
  /** A number that the two marks read differently, in a field that proves neither. */
  readonly ambiguous?: string;
  see(value: unknown, line: number): void;
  /** `decimal` is the mark that the rest of the file suggests. */
  verdict(name: string, decimal: DecimalMark | undefined): Verdict;
}
