import { MedusaError } from '@medusa/core-object';
import { InputError } from '../errors';
import { MAX_RECORD_BYTES, RECORD_TOO_LARGE } from '../limits';
import { toJson } from '../output/value-text';
import { list, quote } from '../output/words';
import type { Dataset } from '../survey/dataset';
import { LineCounter, type Chunks } from './chunks';
import { createJsonParser, explainJsonError, type JsonListener } from './json-values';
import type { ReadContext } from './options';

/** Gives the dataset for one of an object's lists, or with no name, for the file itself. */
export type OpenDataset = (member?: string) => Dataset;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Finds the records in a JSON list, an object of lists, or a run of objects, and lets go of each once it is stored. */
class RecordFinder implements JsonListener {
  line = 1;
  /** Bytes read that no stored record accounts for. */
  pending = 0;
  private recordLine = 1;
  private topLine = 1;
  private topValues = 0;
  private inTopList = false;
  /** The member of the first object that is being read, if it is a list and so may be a table. */
  private member: string | undefined;
  private readonly tables = new Set<string>();
  /** The first object, until it is known whether others follow. */
  private first: { value: Record<string, unknown>; line: number } | undefined;

  constructor(
    private readonly isLines: boolean,
    private readonly dataset: OpenDataset,
    private readonly context: ReadContext,
  ) {}

  open(isList: boolean, depth: number, key: string | undefined): void {
    if (depth === 0) {
      this.takeFirstAsRecord();
      this.inTopList = isList;
      this.topLine = this.line;
    }
    if (depth === 1) this.member = isList && this.mayHoldTables() ? key : undefined;
    if (depth === (this.inTopList ? 1 : 2)) this.recordLine = this.line;
  }

  value({ value, stack, parent }: Parameters<JsonListener['value']>[0]): void {
    const depth = stack.length;
    if (depth === 0) return this.topValue(value);
    if (!Array.isArray(parent)) return;
    if (depth === 1) this.store(value, this.recordLine);
    else if (depth === 2 && this.member !== undefined) {
      if (parent.length === 1 && isRecord(value)) this.tables.add(this.member);
      if (!this.tables.has(this.member)) return;
      this.store(value, this.recordLine, this.member);
    } else return;
    parent.pop();
  }

  finish(): void {
    if (this.topValues === 0) throw new InputError(this.context, 'there is nothing to import.');
    if (!this.first) return;
    const members = Object.entries(this.first.value);
    const isEmptyList = (value: unknown): boolean => Array.isArray(value) && value.length === 0;
    const others = members.filter(([, value]) => !isEmptyList(value));
    if (this.tables.size === 0 && others.length > 0) return this.takeFirstAsRecord();
    if (members.length === 0) throw new InputError(this.context, 'there is nothing to import.');
    for (const [name, value] of members) if (isEmptyList(value)) this.dataset(name);
    if (others.length === 0) return;
    const dataset = this.dataset();
    dataset.isRemainder = true;
    dataset.addRecord(Object.fromEntries(others), this.first.line);
    const names = list(others.map(([name]) => name));
    const advice = 'If the whole object is one record, use --format jsonl.';
    this.context.notice(
      `${this.context.file}: what is no list of records (${names}) is kept as a row of its own. ${advice}`,
    );
  }

  private mayHoldTables(): boolean {
    return !this.isLines && !this.inTopList && this.topValues === 0;
  }

  private topValue(value: unknown): void {
    if (Array.isArray(value)) this.dataset();
    else if (isRecord(value) && this.mayHoldTables()) this.first = { value, line: this.topLine };
    else this.store(value, this.topLine);
    this.topValues++;
  }

  private takeFirstAsRecord(): void {
    if (!this.first) return;
    if (this.tables.size > 0)
      throw this.fault('more follows the first object. If each is a record, use --format jsonl.');
    this.store(this.first.value, this.first.line);
    this.first = undefined;
  }

  private store(value: unknown, line: number, member?: string): void {
    if (!isRecord(value)) {
      throw this.fault(`each record must be an object, such as {"name": "Ada"}, but this is ${quote(toJson(value))}.`);
    }
    this.dataset(member).addRecord(value, line);
    this.pending = 0;
  }

  fault(problem: string, cause?: unknown): InputError {
    return new InputError({ file: this.context.file, line: this.line }, problem, { cause });
  }
}

/** Reads JSON or, with `isLines`, JSON Lines. */
export async function readJson(text: Chunks, isLines: boolean, open: OpenDataset, context: ReadContext): Promise<void> {
  const finder = new RecordFinder(isLines, open, context);
  const parser = createJsonParser(finder);
  const lines = new LineCounter();
  const explained = (parse: () => void): void => {
    try {
      parse();
    } catch (error) {
      throw error instanceof MedusaError ? error : finder.fault(explainJsonError(error as Error), error);
    }
  };
  for await (const chunk of text) {
    explained(() => {
      // A line at a time, as the parser counts none.
      for (let start = 0; start < chunk.length;) {
        finder.line = lines.line;
        const end = lines.advance(chunk, start);
        finder.pending += end - start;
        if (finder.pending > MAX_RECORD_BYTES) throw finder.fault(RECORD_TOO_LARGE);
        parser.write(chunk.subarray(start, end));
        start = end;
      }
    });
  }
  explained(() => parser.end());
  finder.finish();
}
