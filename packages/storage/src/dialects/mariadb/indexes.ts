import type { Column } from '../../api/schema';
import type { Session } from '../../connection/session';
import { groupBy } from '../../support/group-by';

export interface IndexRow {
  name: string;
  repeats: number;
  column: string;
  prefix: number | null;
  comment: string;
}

const MAX_KEY_BYTES = 3072;
const FIXED_COLUMN_BYTES = 32;

export async function readIndexes(session: Session, table: string): Promise<[IndexRow, ...IndexRow[]][]> {
  const rows = await session.records<IndexRow>(
    `select index_name as name, non_unique as repeats, column_name as \`column\`, sub_part as prefix, index_comment as comment
      from information_schema.statistics where table_schema = database() and table_name = ? order by index_name, seq_in_index`,
    [table],
  );
  return [...groupBy(rows, (row) => row.name).values()];
}

/** How many characters or bytes of each text or binary column fit in one key. */
export function keyShare(columns: readonly Column[]): (column: Column) => number | undefined {
  const isLong = (column: Column): boolean =>
    column.kind === 'binary' || (column.kind === 'text' && /char|text/.test(column.nativeType));
  const long = columns.filter(isLong);
  let spare = MAX_KEY_BYTES - (columns.length - long.length) * FIXED_COLUMN_BYTES;
  const shares = new Map<Column, number>();
  const sizeOf = (column: Column): number =>
    column.length ?? Number(/binary\((\d+)/.exec(column.nativeType)?.[1] ?? MAX_KEY_BYTES);
  long
    .toSorted((a, b) => sizeOf(a) - sizeOf(b))
    .forEach((column, index) => {
      const unit = column.kind === 'text' ? 4 : 1;
      const share = Math.min(sizeOf(column), Math.floor(spare / (long.length - index) / unit));
      shares.set(column, share);
      spare -= share * unit;
    });
  return (column) => shares.get(column);
}

export function keyParts(columns: readonly Column[]): string {
  const share = keyShare(columns);
  return columns
    .map((column) => (share(column) === undefined ? column.quotedName : `${column.quotedName}(${share(column)})`))
    .join(', ');
}
