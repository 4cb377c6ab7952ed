import { stringify } from 'csv-stringify/sync';
import { distinctNames } from '../values/names';
import { drawTable } from './table';
import { toJson, toText } from './value-text';

export type OutputFormat = 'table' | 'json' | 'jsonl' | 'csv';

/** At least one batch, so that a result without rows still names its columns. */
export type Batches = AsyncIterable<{ columns: readonly string[]; rows: readonly (readonly unknown[])[] }>;

/** A table's widths depend on all its rows, so a long result is drawn as several tables. */
const PAGE_ROWS = 500;

async function* asTable(batches: Batches): AsyncIterable<string> {
  let page: (readonly unknown[])[] = [];
  let head: readonly string[] = [];
  for await (const { columns, rows } of batches) {
    head = columns;
    for (const row of rows) {
      if (page.length === PAGE_ROWS) {
        yield drawTable(head, page);
        page = [];
      }
      page.push(row);
    }
  }
  if (head.length > 0) yield drawTable(head, page);
}

async function* objects(batches: Batches): AsyncIterable<string[]> {
  let keys: string[] | undefined;
  for await (const { columns, rows } of batches) {
    // A join can give two columns one label, and an object would keep only the last.
    const labels = (keys ??= distinctNames(columns).map((name) => `${JSON.stringify(name)}:`));
    if (rows.length > 0) yield rows.map((row) => `{${labels.map((key, index) => key + toJson(row[index])).join(',')}}`);
  }
}

async function* asJson(batches: Batches): AsyncIterable<string> {
  let started = false;
  for await (const lines of objects(batches)) {
    yield `${started ? ',' : '['}\n  ${lines.join(',\n  ')}`;
    started = true;
  }
  yield started ? '\n]\n' : '[]\n';
}

async function* asJsonLines(batches: Batches): AsyncIterable<string> {
  for await (const lines of objects(batches)) yield `${lines.join('\n')}\n`;
}

/** Databases give exact decimals as text, and a negative one is no formula. */
const FORMULA = /^(?!-\d+(?:\.\d+)?$)(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

async function* asCsv(batches: Batches, raw: boolean): AsyncIterable<string> {
  const cell = (value: unknown): string =>
    !raw && typeof value === 'string' && FORMULA.test(value) ? `'${value}` : toText(value);
  let started = false;
  for await (const { columns, rows } of batches) {
    const lines = (started ? rows : [columns, ...rows]).map((row) => row.map(cell));
    // Quotes keep outer spaces, and keep a reader from taking another character for the separator.
    yield stringify(lines, { quoted_match: columns.length === 1 ? /^$|^\s|\s$|[;\t\r]/ : /^\s|\s$|[;\t\r]/ });
    started = true;
  }
}

/** The text of a result, piece by piece. `raw` leaves CSV cells that a spreadsheet would run as they are. */
export function formatRows(batches: Batches, format: OutputFormat, raw = false): AsyncIterable<string> {
  return { table: asTable, json: asJson, jsonl: asJsonLines, csv: asCsv }[format](batches, raw);
}
