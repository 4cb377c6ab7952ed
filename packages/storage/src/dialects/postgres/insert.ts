import type { Column } from '../../api/schema';
import { detailsOf } from '../../schema/column';
import type { Backend, Insertion } from '../backend';
import { nameList, plainLiteral } from '../common';
import { batches, conflictClause, returningClause } from '../inserts';
import { arrayLiteral } from './values';

/** Few enough that the server starts on one batch while the next is being written. */
const BATCH_ROWS = 500;

const MOVE_SEQUENCE = `select setval(s, $3) from (select pg_get_serial_sequence($1, $2)::regclass as s) found
  where $3::bigint > coalesce(pg_sequence_last_value(s), 0)`;

/** Each column travels as one array, so a batch of any size has the same SQL. */
export function* insert(insertion: Insertion): ReturnType<Backend['insert']> {
  const { table, columns, rows } = insertion;
  const tail = conflictClause(insertion) + returningClause(insertion);
  if (columns.length === 0) {
    const sql = `insert into ${table.quotedName} select from generate_series(1, $1::int)${tail}`;
    return yield { sql, values: [rows.length], count: rows.length };
  }
  yield* moveSequences(insertion);
  const head = `insert into ${table.quotedName} (${nameList(columns)})`;
  const orNext = (column: Column, sql: string): string => {
    if (!column.autoIncrement) return sql;
    const [owner, name] = [table.quotedName, column.name].map(
      (text) => `E${plainLiteral(text.replaceAll('\\', '\\\\'))}`,
    );
    return `coalesce(${sql}, nextval(pg_get_serial_sequence(${owner}, ${name})))`;
  };
  if (rows.length === 1) {
    const sql = `${head} values (${columns.map((column, index) => orNext(column, `$${index + 1}`)).join(', ')})${tail}`;
    return yield { sql, values: rows[0] ?? [], count: 1 };
  }
  // In a select list, the arrays are read side by side with no copy. Other types arrive as text and are cast.
  const arrays = columns.map((column, index) => `unnest($${index + 1}::${arrayType(column) ?? 'text'}[]) as c${index}`);
  const items = columns.map((column, index) =>
    orNext(column, arrayType(column) ? `c${index}` : `c${index}::${column.nativeType}`),
  );
  const sql = `${head} select ${items.join(', ')} from (select ${arrays.join(', ')}) given${tail}`;
  for (const batch of batches(insertion, BATCH_ROWS)) {
    yield { sql, values: columns.map((_, index) => arrayLiteral(batch.map((row) => row[index]))), count: batch.length };
  }
}

/** It has no length, since a cast to `varchar(n)` would cut text short where an assignment refuses it. */
function arrayType(column: Column): string | undefined {
  const { baseType, labels } = detailsOf(column).spec;
  return column.kind === 'other' || labels || baseType === 'citext' ? undefined : baseType;
}

function* moveSequences({ table, columns, rows }: Insertion): ReturnType<Backend['insert']> {
  for (const [index, column] of columns.entries()) {
    if (!column.autoIncrement) continue;
    let highest: number | bigint = 0;
    for (const row of rows) if ((row[index] as number) > highest) highest = row[index] as number;
    if (highest > 0) yield { sql: MOVE_SEQUENCE, values: [table.quotedName, column.name, highest] };
  }
}
