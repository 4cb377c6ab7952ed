import type { Insertion } from './backend';
import { nameList } from './common';

type Rows = Insertion['rows'];

const MAX_BATCH_BYTES = 1 << 20;

export function sizeOf(values: readonly unknown[]): number {
  let bytes = 0;
  for (const value of values) {
    bytes += typeof value === 'string' || (typeof value === 'object' && Buffer.isBuffer(value)) ? value.length + 9 : 9;
  }
  return bytes;
}

/** Splits rows by count and by size. A repeated conflict key starts a new batch, so that the later row wins. */
export function* batches({ rows, columns, onConflict }: Insertion, maxRows: number): Generator<Rows> {
  const keyPositions = onConflict?.key.map((column) => columns.indexOf(column));
  const keys = new Set<string>();
  let start = 0;
  let bytes = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as Rows[number];
    const size = sizeOf(row);
    const key = keyPositions?.map((position) => String(row[position]).toLowerCase()).join('\0');
    if (
      at > start &&
      (at - start >= maxRows || bytes + size > MAX_BATCH_BYTES || (key !== undefined && keys.has(key)))
    ) {
      yield rows.slice(start, at);
      [start, bytes] = [at, 0];
      keys.clear();
    }
    bytes += size;
    if (key !== undefined) keys.add(key);
  }
  if (start < rows.length) yield rows.slice(start);
}

/** Any number of rows up to this has a statement of its own. */
const MAX_ODD_ROWS = 128;

const powerOfTwoWithin = (count: number): number => 2 ** (31 - Math.clz32(Math.max(1, count)));

/**
 * `insert … values (?, ?), (?, ?)` statements. A long one has a power of two of rows, so that few texts, and so few
 * prepared statements, serve inserts of every size.
 */
export function* multiRowInserts(insertion: Insertion, limits: { rows: number; values: number }, tail: string) {
  const { table, columns } = insertion;
  const head = `insert into ${table.quotedName} (${nameList(columns)}) values `;
  const tuple = `(${columns.map(() => '?').join(', ')})`;
  let [sql, count] = ['', 0];
  for (const rows of batches(insertion, powerOfTwoWithin(Math.min(limits.rows, limits.values / columns.length)))) {
    for (let start = 0; start < rows.length; start += count) {
      const left = rows.length - start;
      const taken = left <= MAX_ODD_ROWS ? left : powerOfTwoWithin(left);
      if (taken !== count) sql = head + `${tuple}, `.repeat(taken - 1) + tuple + tail;
      count = taken;
      yield { sql, values: flatten(rows, start, count, columns.length), count };
    }
  }
}

function flatten(rows: Rows, start: number, count: number, width: number): unknown[] {
  const values = new Array<unknown>(count * width);
  for (let index = 0; index < count; index++) {
    const row = rows[start + index] as Rows[number];
    for (let position = 0; position < width; position++) values[index * width + position] = row[position];
  }
  return values;
}

/** The `on conflict` clause of SQLite and PostgreSQL. */
export function conflictClause({ table, onConflict, returning }: Insertion): string {
  if (!onConflict) return '';
  const assignments = onConflict.update.map(({ quotedName }) => `${quotedName} = excluded.${quotedName}`);
  // `do nothing` would return no row.
  const key = onConflict.key[0]?.quotedName;
  if (assignments.length === 0 && returning?.length) assignments.push(`${key} = ${table.quotedName}.${key}`);
  const action = assignments.length > 0 ? `update set ${assignments.join(', ')}` : 'nothing';
  return ` on conflict (${nameList(onConflict.key)}) do ${action}`;
}

export function returningClause({ returning }: Insertion): string {
  return returning?.length ? ` returning ${nameList(returning)}` : '';
}
