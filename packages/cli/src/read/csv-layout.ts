import { InputError } from '../errors';
import { readDate } from '../values/dates';
import { parseRecords } from './csv-records';
import type { ReadContext } from './options';

export interface Layout {
  delimiter: string;
  /** Where the header is or, without one, the first row. */
  firstLine: number;
  /** The first cell of a title that stands above the header. */
  title?: string;
}

interface Row {
  cells: string[];
  line: number;
  filled: number;
  followsBlank: boolean;
}

const SAMPLE_ROWS = 200;
const TITLE_ROWS = 30;

export const looksLikeData = (cell: string): boolean =>
  /^[-+]?\d[\d.,]*$|^(?:true|false)$/i.test(cell) || Boolean(readDate(cell, 'dmy') ?? readDate(cell, 'mdy'));

/** The rows that are not blank, up to the first fault: the sample may end inside a cell, or the delimiter be wrong. */
async function sampleRows(text: Buffer, delimiter: string, firstLine: number, context: ReadContext): Promise<Row[]> {
  const rows: Row[] = [];
  let followsBlank = false;
  await parseRecords([text], { delimiter, firstLine }, context, (cells, line) => {
    const filled = cells.filter((cell) => cell.trim() !== '').length;
    if (filled > 0 && !context.options.skipLine?.includes(line)) rows.push({ cells, line, filled, followsBlank });
    followsBlank = filled === 0;
    if (rows.length === SAMPLE_ROWS) throw new InputError(context, 'the sample is complete.');
  }).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  return rows;
}

/** The first row, unless a much fuller row of names follows a few sparse ones. */
function findHeader(rows: readonly Row[]): Row | undefined {
  const fullest = Math.max(...rows.map((row) => row.filled));
  let above = 0;
  for (const [index, row] of rows.slice(0, TITLE_ROWS).entries()) {
    const areNames = !row.cells.some(looksLikeData);
    const isSetApart = row.followsBlank && row.filled > above && (areNames ? row.filled === fullest : above === 1);
    if (index > 0 && (isSetApart || (areNames && row.filled >= above * 2 && row.filled * 2 > fullest))) return row;
    // A row of values has been reached, so the header lies behind.
    if (!areNames && row.filled * 2 > fullest && row.filled > 2) break;
    above = Math.max(above, row.filled);
    // A header may leave its first column unnamed, but a title starts at the left.
    if (above === fullest || (index === 0 && row.cells[0] === '' && fullest === 2)) break;
  }
  return rows[0];
}

/** Works out the delimiter and the header's line from the start of a file, which begins at `--header-line` if given. */
export async function findLayout(sample: Buffer, isTsv: boolean, context: ReadContext): Promise<Layout> {
  const { options } = context;
  const start = options.headerLine ?? 1;
  const topLine = /[^\r\n]+/.exec(sample.toString('utf8', 0, 4096))?.[0] ?? '';
  const declared = /^"?sep=(.)"?\s*$/i.exec(topLine)?.[1];
  const known = options.delimiter ?? declared ?? (isTsv && sample.includes('\t') ? '\t' : undefined);
  const candidates = known ? [known] : ['\t', ';', ',', ...(topLine.includes('|') ? ['|'] : [])];

  let best: { layout: Layout; score: number } | undefined;
  for (const delimiter of candidates) {
    if (!known && !sample.includes(delimiter) && delimiter !== ',') continue;
    const rows = (await sampleRows(sample, delimiter, start, context)).slice(declared ? 1 : 0);
    const header = options.headerLine !== undefined || options.header === false ? rows[0] : findHeader(rows);
    const width = header?.cells.length ?? 1;
    const agreeing = rows.filter((row) => row.cells.length === width).length;
    const above = header ? rows.indexOf(header) : 0;
    // A few rows with a stray separator do not make a table, with all that stands above them for its title.
    const needed = Math.max(1, (rows.length - above) / 2, header?.followsBlank ? 0 : above);
    const isStray = above > 0 && agreeing <= needed;
    const score = width === 1 || isStray ? Number(delimiter === ',') / 2 : agreeing + width / 10_000;
    if (best && score <= best.score) continue;
    const top = isStray ? rows[0] : header;
    const title = top === rows[0] ? undefined : rows[0]?.cells.find(Boolean);
    best = { score, layout: { delimiter, firstLine: top?.line ?? start + (declared ? 1 : 0), title } };
  }
  return best?.layout ?? { delimiter: ',', firstLine: start };
}
