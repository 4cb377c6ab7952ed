import { deserialize, serialize } from 'node:v8';
import { InputError } from '../errors';
import { MAX_COLUMNS, MAX_NESTING, TOO_MANY_COLUMNS } from '../limits';
import { TOO_DEEP } from '../read/json-values';
import type { ReadOptions } from '../read/options';
import { CellSurvey } from './cell-survey';
import type { Spool } from './spool';
import type { Survey } from './survey';
import { ValueSurvey } from './value-survey';

export interface Field {
  readonly name: string;
  /** Its position in a row. */
  readonly index: number;
  readonly survey: Survey;
}

/** A row holds `null` for an empty cell, and `undefined` for a field that its record does not have. */
export interface Batch {
  rows: unknown[][];
  lines: number[];
}

const BATCH_ROWS = 1000;
const BATCH_WEIGHT = 1024 * 1024;

/** Roughly the bytes that a value takes; infinite when it is nested too deeply. */
function weigh(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 16 + value.length;
  if (typeof value !== 'object' || value === null) return 16;
  if (depth === MAX_NESTING) return Infinity;
  let weight = 32;
  for (const [key, member] of Object.entries(value)) weight += key.length + weigh(member, depth + 1);
  return weight;
}

/** The rows that one file holds for one table, and what is known of their fields. */
export class Dataset {
  table = '';
  delimiter: string | undefined;
  /** Holds what stood beside the lists of a JSON object. */
  isRemainder = false;
  rowCount = 0;
  readonly fields: Field[] = [];
  private readonly positions = new Map<string, number>();
  private readonly spooled: (() => Buffer)[] = [];
  private batch: Batch = { rows: [], lines: [] };
  private weight = 0;

  constructor(
    readonly file: string,
    /** True for JSON, whose values come with their types. */
    readonly typed: boolean,
    private readonly spool: Spool,
    private readonly options: ReadOptions,
  ) {}

  addField(name: string, line: number): number {
    const index = this.fields.length;
    if (index === MAX_COLUMNS) throw new InputError({ file: this.file, line }, TOO_MANY_COLUMNS);
    this.fields.push({
      name,
      index,
      survey: this.typed ? new ValueSurvey(this.options) : new CellSurvey(this.options),
    });
    this.positions.set(name, index);
    return index;
  }

  addRecord(record: Record<string, unknown>, line: number): void {
    const row = new Array<unknown>(this.fields.length).fill(undefined);
    for (const name of Object.keys(record)) row[this.positions.get(name) ?? this.addField(name, line)] = record[name];
    this.add(row, line);
  }

  add(row: unknown[], line: number): void {
    for (const { index, survey } of this.fields) {
      const value = row[index];
      this.weight += weigh(value);
      if (value != null) survey.see(value, line);
    }
    if (this.weight === Infinity) throw new InputError({ file: this.file, line }, TOO_DEEP);
    this.rowCount++;
    this.batch.lines.push(line);
    if (this.batch.rows.push(row) === BATCH_ROWS || this.weight >= BATCH_WEIGHT) this.flush();
  }

  flush(): void {
    if (this.batch.rows.length > 0) this.spooled.push(this.spool.keep(serialize(this.batch)));
    this.batch = { rows: [], lines: [] };
    this.weight = 0;
  }

  /** Fresh copies of the rows, as often as they are asked for. */
  *batches(): Iterable<Batch> {
    for (const fetch of this.spooled) yield deserialize(fetch()) as Batch;
  }
}
