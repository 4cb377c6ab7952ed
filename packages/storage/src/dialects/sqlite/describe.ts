import type { ForeignKey, Index } from '../../api/schema';
import type { Session } from '../../connection/session';
import type { ColumnSpec } from '../../schema/column';
import type { TableSpec } from '../../schema/table';
import { groupBy } from '../../support/group-by';
import { readReferenceTag } from '../../schema/tags';
import { unquote } from '../../sql/scanner';
import { toInteger } from '../../values/numbers';
import { readType } from './column-types';

interface ColumnRow {
  name: string;
  type: string;
  notnull: number;
  dflt_value: string | null;
  pk: number;
  hidden: number;
}

interface IndexRow {
  name: string;
  unique: number;
  origin: string;
  partial: number;
  column: string | null;
  sql: string | null;
}

interface KeyRow {
  id: number;
  table: string;
  from: string;
  to: string;
  on_delete: string;
}

const COLUMNS =
  'select name, type, "notnull", dflt_value, pk, hidden from pragma_table_xinfo(?) where hidden <> 1 order by cid';

const INDEXES = `select l.name, l."unique", l.origin, l.partial, i.name as "column", m.sql
  from pragma_index_list(?) l join pragma_index_info(l.name) i left join sqlite_master m on m.name = l.name and m.type = 'index'
  order by l.name, i.seqno`;

const KEYS = `select k.id, coalesce(m.name, k."table") as "table", k."from", k.on_delete,
    coalesce((select name from pragma_table_info(k."table") where name = k."to" collate nocase or (k."to" is null and pk = k.seq + 1)), k."to", '') as "to"
  from pragma_foreign_key_list(?) k left join sqlite_master m on m.name = k."table" collate nocase and m.type = 'table'
  order by k.id desc, k.seq`;

export async function describe(session: Session, name: string): Promise<TableSpec | undefined> {
  const columnRows = await session.records<ColumnRow>(COLUMNS, [name]);
  if (columnRows.length === 0) return undefined;
  const indexGroups = [...groupBy(await session.records<IndexRow>(INDEXES, [name]), (row) => row.name).values()];
  const keyGroups = [...groupBy(await session.records<KeyRow>(KEYS, [name]), (row) => row.id).values()];

  const primaryKey = columnRows
    .filter((row) => row.pk > 0)
    .sort((a, b) => a.pk - b.pk)
    .map((row) => row.name);
  // Only an alias of the rowid is a primary key with no index.
  const isRowid = primaryKey.length === 1 && !indexGroups.some(([row]) => row.origin === 'pk');
  const indexes: Index[] = [];
  const foreignKeys = keyGroups.map((rows): ForeignKey => ({
    columns: rows.map((row) => row.from),
    table: rows[0].table,
    referencedColumns: rows.map((row) => row.to),
    enforced: true,
    onDelete: rows[0].on_delete.toLowerCase() as ForeignKey['onDelete'],
  }));
  for (const rows of indexGroups) {
    const [{ origin, partial, unique, sql }] = rows;
    const columns = rows.flatMap((row) => row.column ?? []);
    if (origin === 'pk' || partial || columns.length < rows.length) continue;
    indexes.push({ name: rows[0].name, columns, unique: unique === 1 });
    foreignKeys.push(...readReferenceTag(/\/\* (medusa:\S*) \*\/\)$/.exec(sql ?? '')?.[1] ?? null, name, columns));
  }
  const columns = columnRows.map((row) => columnSpec(name, row, isRowid && row.pk === 1));
  return { name, columns, primaryKey, indexes, foreignKeys };
}

export async function referrers(session: Session, table: string): Promise<string[]> {
  const sql = `select distinct m.name from sqlite_master m, pragma_foreign_key_list(m.name) k
    where m.type = 'table' and k."table" = ? collate nocase`;
  return (await session.records<{ name: string }>(sql, [table])).map((row) => row.name);
}

export async function tableNames(session: Session): Promise<string[]> {
  const sql = `select name from pragma_table_list where schema = 'main' and type in ('table', 'virtual') and name not glob 'sqlite_*'`;
  return (await session.records<{ name: string }>(sql, [])).map((row) => row.name);
}

function columnSpec(table: string, row: ColumnRow, autoIncrement: boolean): ColumnSpec {
  const type = readType(row.type, table, row.name);
  const hasDefault = row.dflt_value !== null && !/^null$/i.test(row.dflt_value);
  return {
    ...type,
    name: row.name,
    nativeType: row.type,
    nullable: !row.notnull && !autoIncrement,
    autoIncrement,
    generated: row.hidden > 1,
    hasDefault,
    rawDefault: hasDefault ? constant(row.dflt_value ?? '', type.kind === 'text') : undefined,
  };
}

function constant(sql: string, asText: boolean): unknown {
  if (/^(?:'(?:[^']|'')*'|"(?:[^"]|"")*")$/.test(sql)) return unquote(sql);
  if (/^x'[\da-f]*'$/i.test(sql)) return Buffer.from(sql.slice(2, -1), 'hex');
  if (/^(?:true|false)$/i.test(sql)) return Number(sql.length === 4);
  if (!/^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(sql)) return undefined;
  return asText ? sql : /^-?\d{1,19}$/.test(sql) ? toInteger(sql) : Number(sql);
}
