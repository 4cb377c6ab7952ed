import { InputError, describePlace } from '../errors';
import { MAX_COLUMNS, TOO_MANY_COLUMNS } from '../limits';
import { count, quote } from '../output/words';
import type { Dataset } from '../survey/dataset';
import { fromLine, prepend, takeHead, type Chunks } from './chunks';
import { findLayout, looksLikeData } from './csv-layout';
import { parseRecords } from './csv-records';
import type { ReadContext } from './options';

const SAMPLE_BYTES = 64 * 1024;
const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|totaal|totale|итого|合計|合计):?$/i;

const isBlank = (cell: string): boolean => cell === '';

function widthProblem(cells: readonly string[], width: number, line: number): string {
  const cause = `this row has ${count(cells.length, 'cell')}, but the table has ${count(width, 'column')}.`;
  const remedy =
    cells.length < width
      ? 'If the file is complete, --pad-rows leaves missing cells empty'
      : 'Put quotes around a cell that holds the separator, or check --delimiter and --header-line';
  return `${cause} ${remedy}; --skip-line ${line} leaves the row out.`;
}

/** Reads delimited text into the dataset. */
export async function readCsv(text: Chunks, isTsv: boolean, dataset: Dataset, context: ReadContext): Promise<void> {
  const { file, options, notice } = context;
  const start = options.headerLine ?? 1;
  const { head, rest, whole } = await takeHead(fromLine(text, start), SAMPLE_BYTES);
  const sample = whole ? head : head.subarray(0, Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1);
  const layout = await findLayout(sample.length > 0 ? sample : head, isTsv, context);
  dataset.delimiter = layout.delimiter;
  if (layout.title !== undefined) {
    const place = describePlace({ file, line: layout.firstLine });
    notice(`${place}: taken as the header, below the title ${quote(layout.title)}. If it is not, use --header-line.`);
  }

  const skipped = new Set(options.skipLine);
  const empties = new Set(options.null);
  let width = 0;
  let last: { cells: (string | null)[]; line: number } | undefined;

  const readHeader = (cells: string[], line: number): void => {
    width = cells.length;
    if (width > MAX_COLUMNS) throw new InputError({ file, line }, TOO_MANY_COLUMNS);
    cells.forEach((cell, index) =>
      dataset.addField(options.header === false ? `column_${index + 1}` : cell.trim(), line),
    );
    const odd = options.header === false ? undefined : cells.find(looksLikeData);
    if (odd === undefined) return;
    const place = describePlace({ file, line });
    notice(`${place}: ${quote(odd)} was taken as a column's name. If the file has no header, use --no-header.`);
  };

  const body = fromLine(prepend(head, rest), layout.firstLine - start + 1);
  await parseRecords(body, layout, context, (cells, line) => {
    if (cells.every(isBlank) || (cells.length === 1 && !cells[0]?.trim() && width !== 1) || skipped.has(line)) return;
    if (width === 0) {
      readHeader(cells, line);
      if (options.header !== false) return;
    }
    if (cells.length !== width) {
      const isHarmless = cells.length > width ? cells.slice(width).every(isBlank) : options.padRows;
      if (!isHarmless) throw new InputError({ file, line }, widthProblem(cells, width, line));
      cells.length = width;
    }
    const row: (string | null)[] = cells;
    for (let index = 0; index < width; index++) {
      const cell = cells[index];
      if (!cell || (empties.size > 0 && empties.has(cell))) row[index] = null;
    }
    dataset.add(row, line);
    last = { cells: row, line };
  });

  if (width === 0)
    throw new InputError({ file }, `there is nothing to import${start > 1 ? ` from line ${start} on` : ''}.`);
  if (last && TOTAL.test(last.cells.find(Boolean) ?? '')) {
    const place = describePlace({ file, line: last.line });
    notice(`${place}: this looks like a row of totals, and is kept. --skip-line ${last.line} leaves it out.`);
  }
}
