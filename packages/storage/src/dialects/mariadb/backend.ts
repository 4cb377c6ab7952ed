import type { Column } from '../../api/schema';
import { toLike, toRegex } from '../../conditionals/patterns';
import type { Bindings } from '../../sql/bindings';
import { toSqlDate } from '../../values/dates';
import type { Backend, Insertion } from '../backend';
import { checkName, invalidName, limitWith, MAX_NAME_BYTES, paddedList, serverSelects } from '../common';
import { multiRowInserts, returningClause } from '../inserts';
import { codec, nativeType } from './column-types';
import { apply } from './ddl';
import { describe, referrers, tableNames } from './describe';
import type { Connection } from './driver';
import { WRONG_KEY } from './errors';
import { asText, quote, textForm } from './literals';
import type { Driver } from './parameters';
import { MariadbSession } from './session';

const PER_INSERT = { rows: 1024, values: 10_000 };

/** `on duplicate key` answers to every unique key, so the first assignment fails unless it was the one asked for. */
function duplicateClause({ onConflict }: Insertion): string {
  if (!onConflict) return '';
  const same = onConflict.key.map(({ quotedName }) => `${quotedName} = values(${quotedName})`).join(' and ');
  const first = onConflict.key[0]?.quotedName;
  const updates = onConflict.update.map(({ quotedName }) => `, ${quotedName} = values(${quotedName})`);
  return ` on duplicate key update ${first} = if(if(${same}, 1, ${WRONG_KEY}), ${first}, ${first})${updates.join('')}`;
}

function inList(values: readonly unknown[], negated: boolean, bindings: Bindings, column?: Column): string {
  // A decimal is compared with a list of text as a double, so it would also match its neighbours.
  const type = column?.kind === 'decimal' && `decimal(${column.precision},${column.scale})`;
  const bind = (value: unknown) => (type ? `cast(${bindings.bind(value)} as ${type})` : bindings.bind(value));
  return `${negated ? 'not in' : 'in'} (${values.length > 0 ? paddedList(values, bind) : 'select null from dual where false'})`;
}

export const mariadb: Backend = {
  name: 'mariadb',
  maxLabelBytes: MAX_NAME_BYTES,
  nullsFirst: true,
  transactionalSchema: false,
  spelling: { boolean: Number, date: toSqlDate, allowsNul: true },
  ...serverSelects,
  ...{ quote, nativeType, codec, describe, referrers, tableNames },
  checkName(name) {
    checkName(name);
    if (/[ \t-\r]$/.test(name)) throw invalidName(name, 'MariaDB allows no space at its end');
    if (/[\ud800-\udfff]/.test(name)) throw invalidName(name, 'MariaDB allows no emoji or other 4-byte character');
  },
  limit: limitWith('18446744073709551615'),
  comparable: (sql) => sql,
  createSession: (connection, settings, driver) =>
    new MariadbSession(connection as Connection, settings, driver as Driver),
  inList,
  number: (digits, bindings) =>
    /^-?\d{1,35}(?:\.\d{1,30})?$/.test(digits)
      ? `cast(${bindings.bind(digits)} as decimal(65,30))`
      : bindings.bind(Number(digits)),
  textOf: (sql, column) => (column?.managed && column.kind === 'text' ? sql : asText(textForm(sql, column))),
  like: (text, pattern, bindings) => `${text} like ${bindings.bind(toLike(pattern))} escape '!'`,
  contains: (text, places, bindings) => `${text} regexp ${bindings.bind(toRegex(places))}`,
  isReserved: (name, role) => role === 'column' && /^db_(?:row_id|trx_id|roll_ptr)$/i.test(name),
  apply: (session, step) => apply(mariadb, session, step),
  insert: (insertion) =>
    multiRowInserts(insertion, PER_INSERT, duplicateClause(insertion) + returningClause(insertion)),
};
