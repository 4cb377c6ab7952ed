import { BATCH_ROWS, type Cursor, type Field } from '../../connection/session';
import { isCode, scan } from '../../sql/scanner';
import { called, type Labelled, type NodeStatement } from './drivers';
import { exactRow } from './exact-select';

// node-sqlite3 gives either all rows at once, or one row for each trip to a worker thread, which is slow.

const COPY = 'temp."#stream"';

type Run = (sql: string, values?: unknown[]) => Promise<Labelled[]>;

/** Whether a select reads one table, and so cannot give more rows than the file holds. */
export function readsOneTable(sql: string): boolean {
  const words = scan(sql, 'sqlite')
    .filter(isCode)
    .map(({ type, text }) => (type === 'quoted' ? 'name' : text.toLowerCase()));
  if (words[0] !== 'select' || words.lastIndexOf('select') > 0) return false;
  return /^from [^ ]+(?: as)?(?: [^ ]+)??(?: where | order by | limit |$)/.test(
    words.slice(words.indexOf('from')).join(' '),
  );
}

/** Copies the result to a temporary table, which SQLite keeps on disk, and reads that a page at a time. */
export async function pagedCursor(run: Run, sql: string, values: unknown[], fields: readonly Field[]): Promise<Cursor> {
  await run(`create table ${COPY} as ${sql}`, values);
  let read = 0;
  const page = async (): Promise<Labelled[]> => {
    const rows = await run(`select * from ${COPY} where rowid > ? order by rowid limit ${BATCH_ROWS}`, [read]);
    read += rows.length;
    return rows;
  };
  return cursorOf(page, fields, async () => void (await run(`drop table ${COPY}`)));
}

export async function steppedCursor(
  statement: NodeStatement,
  values: unknown[],
  fields: readonly Field[],
): Promise<Cursor> {
  const close = (): Promise<void> => called((done) => statement.finalize(done));
  const step = (): Promise<Labelled | undefined> => called((done) => statement.get(done));
  let row: Labelled | undefined;
  try {
    await called((done) => statement.bind(values, done));
    row = await step();
  } catch (error) {
    await close();
    throw error;
  }
  const page = async (): Promise<Labelled[]> => {
    const rows: Labelled[] = [];
    for (; row && rows.length < BATCH_ROWS; row = await step()) rows.push(row);
    return rows;
  };
  return cursorOf(page, fields, close);
}

function cursorOf(page: () => Promise<Labelled[]>, fields: readonly Field[], close: () => Promise<void>): Cursor {
  let first = true;
  return {
    async next() {
      const rows = (await page()).map(exactRow);
      if (rows.length === 0 && !first) return undefined;
      first = false;
      return { rows, changes: 0, fields };
    },
    close,
  };
}
