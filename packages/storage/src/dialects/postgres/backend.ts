import { toLike, toRegex } from '../../conditionals/patterns';
import { detailsOf } from '../../schema/column';
import type { Backend } from '../backend';
import { checkName, limitWith, MAX_NAME_BYTES, serverSelects } from '../common';
import { codec, nativeType } from './column-types';
import { apply, quote } from './ddl';
import { describe, referrers, tableNames } from './describe';
import { insert } from './insert';
import { PostgresSession } from './session';
import { textForm } from './text-forms';
import { arrayLiteral } from './values';
import type { Client } from './wire';

const SYSTEM_COLUMNS = new Set(['tableoid', 'xmin', 'cmin', 'xmax', 'cmax', 'ctid']);

export const postgres: Backend = {
  name: 'postgres',
  maxLabelBytes: MAX_NAME_BYTES,
  nullsFirst: false,
  transactionalSchema: true,
  spelling: { boolean: (value) => value, date: (date) => date.toISOString(), allowsNul: false },
  ...serverSelects,
  ...{ quote, checkName, nativeType, codec, describe, referrers, tableNames, apply, insert },
  limit: limitWith('all'),
  comparable: (sql, column) =>
    column.kind === 'json' && detailsOf(column).spec.baseType !== 'jsonb' ? `(${sql}::text collate "C")` : sql,
  createSession: (connection, settings) => new PostgresSession(connection as Client, settings),
  inList: (values, negated, bindings) => `${negated ? '<> all' : '= any'}(${bindings.bind(arrayLiteral(values))})`,
  number: (digits, bindings) => `${bindings.bind(digits)}::numeric`,
  textOf: (sql, column) => `(${textForm(sql, column)})`,
  like: (text, pattern, bindings) => `${text} like ${bindings.bind(toLike(pattern))} escape '!'`,
  contains: (text, places, bindings) => `${text} ~ ${bindings.bind(toRegex(places))}`,
  isReserved: (name, role) => role === 'column' && SYSTEM_COLUMNS.has(name),
};
