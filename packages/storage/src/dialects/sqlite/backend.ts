import type { Column } from '../../api/schema';
import { toGlob } from '../../conditionals/patterns';
import type { Session } from '../../connection/session';
import type { Backend, Insertion } from '../backend';
import { checkName, limitWith, MAX_NAME_BYTES } from '../common';
import { conflictClause, multiRowInserts } from '../inserts';
import { BetterSqliteSession } from './better-session';
import { codec, nativeType } from './column-types';
import { countsKeys } from './counted-keys';
import { apply } from './ddl';
import { decimalSum } from './decimal-sum';
import { describe, referrers, tableNames } from './describe';
import type { BetterDatabase, NodeDatabase } from './drivers';
import { markedInteger } from './exact-select';
import { listOf } from './lists';
import { quote, textOf } from './literals';
import { NodeSqliteSession } from './node-session';

const PER_INSERT = { rows: 256, values: 32_766 };

// The labels keep node-sqlite3's row objects whole and in order.
function selectColumn(quotedAlias: string, column: Column, position: number): string {
  const sql = `${quotedAlias}.${column.quotedName}`;
  return `${column.kind === 'bigint' ? `cast(${sql} as text)` : sql} as "#${position}"`;
}

function* insert(insertion: Insertion, session: Session): ReturnType<Backend['insert']> {
  const { table, columns, rows, returning = [] } = insertion;
  const items = returning.map((column, position) =>
    // An insert cannot be run again, as a select is when node-sqlite3 has rounded its integers.
    session instanceof NodeSqliteSession && !column.managed
      ? `${markedInteger(column.quotedName)} as "#${position}"`
      : selectColumn(table.quotedName, column, position),
  );
  const tail = conflictClause(insertion) + (items.length > 0 ? ` returning ${items.join(', ')}` : '');
  if (columns.length > 0) return yield* multiRowInserts(insertion, PER_INSERT, tail);
  const statement = { sql: `insert into ${table.quotedName} default values${tail}`, values: [], count: 1 };
  for (let left = rows.length; left > 0; left--) yield statement;
}

export const sqlite: Backend = {
  name: 'sqlite',
  maxLabelBytes: MAX_NAME_BYTES,
  nullsFirst: true,
  forUpdate: '',
  transactionalSchema: true,
  spelling: { boolean: Number, date: (date) => date.toISOString(), allowsNul: true },
  ...{ quote, checkName, selectColumn, textOf, nativeType, codec, describe, referrers, tableNames, apply, insert },
  countsKeys,
  decimalSum,
  limit: limitWith('-1'),
  selectAll: (alias, table, start) =>
    table.columns.map((column, index) => selectColumn(alias, column, start + index)).join(', '),
  comparable: (sql, column) => (column.kind === 'decimal' && column.managed ? `cast(${sql} as numeric)` : sql),
  createSession: (connection, settings) =>
    'unsafeMode' in connection
      ? new BetterSqliteSession(connection as BetterDatabase, settings)
      : new NodeSqliteSession(connection as NodeDatabase, settings),
  inList: (values, negated, bindings) => `${negated ? 'not in' : 'in'} (${listOf(values, bindings)})`,
  number: (digits, bindings) => `cast(${bindings.bind(digits)} as numeric)`,
  like: (text, pattern, bindings) => `${text} glob ${bindings.bind(toGlob(pattern))}`,
  contains: (text, places, bindings) => `${text} glob ${bindings.bind(toGlob(['%', ...places, '%']))}`,
  isReserved: (name, role) => role === 'table' && /^sqlite_/i.test(name),
};
