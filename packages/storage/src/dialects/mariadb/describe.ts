import type { ColumnKind, ForeignKey } from '../../api/schema';
import type { Field, Session } from '../../connection/session';
import type { ColumnSpec } from '../../schema/column';
import { isForeignKeyName } from '../../schema/names';
import type { TableSpec } from '../../schema/table';
import { groupBy } from '../../support/group-by';
import { readColumnTag, readReferenceTag } from '../../schema/tags';
import { scan } from '../../sql/scanner';
import { integerRange } from '../../values/numbers';
import { kindOfType, nativeType } from './column-types';
import { readIndexes, type IndexRow } from './indexes';
import { quote } from './literals';

interface ColumnRow {
  name: string;
  native: string;
  type: string;
  nullable: string;
  default_sql: string | null;
  extra: string;
  comment: string;
  characters: number | null;
  bytes: number | null;
  digits: number | null;
  scale: number | null;
  fraction: number | null;
}

interface KeyRow {
  name: string;
  source: string;
  parent: string;
  target: string;
  action: string;
}

const COLUMNS = `select column_name as name, column_type as native, data_type as type, is_nullable as nullable,
    column_default as default_sql, extra, column_comment as comment, character_maximum_length as characters,
    character_octet_length as bytes, numeric_precision as digits, numeric_scale as scale, datetime_precision as fraction
  from information_schema.columns where table_schema = database() and table_name = ? and extra not like '%INVISIBLE%'
  order by ordinal_position`;

const KEYS = `select k.constraint_name as name, k.column_name as source, k.referenced_table_name as parent,
    k.referenced_column_name as target, r.delete_rule as action
  from information_schema.key_column_usage k join information_schema.referential_constraints r on r.constraint_name = k.constraint_name
  where k.table_schema = database() and k.table_name = ? and r.constraint_schema = database() and r.table_name = ?
    and k.referenced_table_name is not null order by k.constraint_name, k.ordinal_position`;

const INTEGER_BITS: Record<string, number> = { tinyint: 8, smallint: 16, year: 16, mediumint: 24, int: 32, bigint: 64 };
const ESCAPES: Record<string, string> = { '0': '\0', n: '\n', r: '\r', t: '\t', b: '\b', Z: '\x1a' };

export async function describe(session: Session, name: string): Promise<TableSpec | undefined> {
  if (name === '' || name.length > 64 || /[\ud800-\udfff]| $/.test(name)) return undefined;
  const signatures = (fields: readonly Field[] | undefined): string | undefined =>
    fields?.map((field) => field.signature).join();
  // The catalog is not read in one step, so it is read again if the table changed meanwhile.
  for (let fields = await session.probe?.(quote(name)); fields;) {
    const spec = await readCatalog(session, name, fields);
    const after = await session.probe?.(quote(name));
    if (signatures(after) === signatures(fields)) return spec;
    fields = after;
  }
  return undefined;
}

export async function referrers(session: Session, table: string): Promise<string[]> {
  const sql = `select distinct table_name as name from information_schema.referential_constraints
    where constraint_schema = database() and referenced_table_name = ?`;
  return (await session.records<{ name: string }>(sql, [table])).map((row) => row.name);
}

export async function tableNames(session: Session): Promise<string[]> {
  const sql = `select table_name as name from information_schema.tables
    where table_schema = database() and table_type in ('BASE TABLE', 'SYSTEM VERSIONED')`;
  return (await session.records<{ name: string }>(sql, [])).map((row) => row.name);
}

async function readCatalog(session: Session, name: string, fields: readonly Field[]): Promise<TableSpec | undefined> {
  const rows = await session.records<ColumnRow>(COLUMNS, [name]);
  if (rows.length === 0) return undefined;
  const groups = await readIndexes(session, name);
  const keys = [...groupBy(await session.records<KeyRow>(KEYS, [name, name]), (row) => row.name).values()];
  const columnsOf = (group: IndexRow[]): string[] => group.map((row) => row.column);
  // The index that MariaDB makes by itself for one of Medusa's keys is part of that key.
  const implied = keys.map(([row]) => row.name).filter(isForeignKeyName);
  const secondary = groups.filter(([row]) => row.name !== 'PRIMARY' && !implied.includes(row.name));
  const enforced = keys.map((group) => ({
    name: group[0].name,
    columns: group.map((row) => row.source),
    table: group[0].parent,
    referencedColumns: group.map((row) => row.target),
    enforced: true,
    onDelete: group[0].action.toLowerCase() as ForeignKey['onDelete'],
  }));
  const uniqueParts = groups.flat().filter((row) => !row.repeats);
  const columns = rows.map((row, index) => {
    const prefixes = uniqueParts.flatMap((part) => (part.column === row.name ? (part.prefix ?? []) : []));
    return columnSpec(name, row, fields[index], Math.min(...prefixes));
  });
  await readLossyDefaults(session, name, columns);
  return {
    name,
    columns,
    primaryKey: columnsOf(groups.find(([row]) => row.name === 'PRIMARY') ?? []),
    indexes: secondary.map((group) => ({ name: group[0].name, columns: columnsOf(group), unique: !group[0].repeats })),
    foreignKeys: [
      ...enforced,
      ...secondary.flatMap((group) => readReferenceTag(group[0].comment, name, columnsOf(group))),
    ],
  };
}

function columnSpec(table: string, row: ColumnRow, field: Field | undefined, uniquePrefix: number): ColumnSpec {
  const tag = readColumnTag(row.comment, table, row.name);
  const recorded = tag && nativeType({ name: row.name, kind: tag.kind });
  // A comment may outlive a change of type made by hand. The type then decides.
  const managed = tag !== undefined && recorded !== undefined && kindOfType(recorded) === kindOfType(row.native);
  // Only the result's description tells MariaDB's own json from text.
  const kind: ColumnKind = managed
    ? tag.kind
    : row.type === 'longtext' && field?.decoder
      ? 'json'
      : kindOfType(row.native);
  const generated = /GENERATED/.test(row.extra);
  const hasDefault = row.default_sql !== null && row.default_sql !== 'NULL' && !generated;
  const spec: ColumnSpec = {
    ...{ kind, managed, generated, hasDefault },
    name: row.name,
    nativeType: row.native,
    baseType: row.type,
    nullable: row.nullable === 'YES',
    autoIncrement: row.extra.includes('auto_increment'),
    rawDefault: hasDefault ? constant(row.default_sql ?? '', kind) : undefined,
    signature: field?.signature,
  };
  // A unique index on a prefix would take longer values that differ for the same one.
  const limit = managed ? uniquePrefix : Infinity;
  if (kind === 'text') {
    const length = Math.min(limit, (row.type.endsWith('char') ? row.characters : tag?.length) ?? Infinity);
    if (length < Infinity) spec.length = length;
    if (row.type.endsWith('text')) spec.maxBytes = Number(row.bytes);
    if (row.type === 'enum')
      spec.labels = scan(row.native, 'mariadb').flatMap(({ type, text }) => (type === 'quoted' ? unescape(text) : []));
  } else if (kind === 'binary') spec.maxBytes = Math.min(limit, Number(row.bytes));
  else if (kind === 'decimal') [spec.precision, spec.scale] = [Number(row.digits), Number(row.scale)];
  else if (kind === 'date') spec.fraction = Number(row.fraction);
  else if (kind === 'integer' && !managed)
    spec.range = integerRange(INTEGER_BITS[row.type] ?? 64, row.native.includes('unsigned'));
  return spec;
}

/** The catalog shows `?` for emoji and for bytes that are not text. The table itself knows better. */
async function readLossyDefaults(session: Session, table: string, columns: ColumnSpec[]): Promise<void> {
  const doubtful = columns.filter(
    ({ kind, rawDefault }) => typeof rawDefault === 'string' && (kind === 'binary' || rawDefault.includes('?')),
  );
  if (doubtful.length === 0) return;
  const items = doubtful.map(({ name }) => `default(t.${quote(name)})`).join(', ');
  const { rows } = await session.run(`select ${items} from (select 1) one left join ${quote(table)} t on false`);
  doubtful.forEach((column, index) => (column.rawDefault = rows[0]?.[index] ?? undefined));
}

function constant(sql: string, kind: ColumnKind): unknown {
  const hex = /^(?:_utf8mb4 ?)?(?:x'([\da-f]*)'|0x([\da-f]*))$/i.exec(sql);
  if (hex) {
    const bytes = Buffer.from(hex[1] ?? hex[2] ?? '', 'hex');
    return kind === 'binary' ? bytes : bytes.toString();
  }
  const text = sql.replace(/^_utf8mb4 ?/, '');
  if (text.startsWith("'") && scan(text, 'mariadb').length === 1) return unescape(text);
  return /^-?[\d.]+(?:e[+-]?\d+)?$/.test(sql) ? (kind === 'real' ? Number(sql) : sql) : undefined;
}

function unescape(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/''|\\(.)/gs, (_, char?: string) => (char === undefined ? "'" : (ESCAPES[char] ?? char)));
}
