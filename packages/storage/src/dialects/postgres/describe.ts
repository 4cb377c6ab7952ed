import type { ColumnKind, Index } from '../../api/schema';
import type { Session } from '../../connection/session';
import type { ColumnSpec } from '../../schema/column';
import type { TableSpec } from '../../schema/table';
import { readColumnTag, readReferenceTag } from '../../schema/tags';
import { unquote } from '../../sql/scanner';
import { toDecimal } from '../../values/numbers';
import { readType } from './column-types';
import { parseBytes, signatureOf } from './values';

interface ColumnRow {
  name: string;
  native: string;
  type: string;
  type_id: number;
  modifier: number;
  required: boolean;
  identity: boolean;
  generated: boolean;
  default_sql: string | null;
  comment: string | null;
  labels: string[] | null;
}

interface Catalog {
  id: number;
  columns: ColumnRow[] | null;
  indexes: (Index & { primary: boolean; comment: string | null })[] | null;
  keys: { name: string; columns: string[]; table: string; referenced: string[]; action: keyof typeof ACTIONS }[] | null;
}

const ACTIONS = { a: 'no action', r: 'restrict', c: 'cascade', n: 'set null', d: 'set default' } as const;

const names = (table: string, numbers: string): string =>
  `array(select attname from unnest(${numbers}) with ordinality n(number, place)
    join pg_attribute on attrelid = ${table} and attnum = n.number order by n.place)`;

// One statement, so that it sees one state of the catalog.
const CATALOG = `select json_build_object('id', c.oid::bigint,
  'columns', (select json_agg(x order by x.position) from (
    select a.attnum as position, a.attname as name, format_type(a.atttypid, a.atttypmod) as native, b.typname as type,
      b.oid::bigint as type_id, case when t.typtype = 'd' then t.typtypmod else a.atttypmod end as modifier,
      a.attnotnull as required, a.attidentity <> '' as identity, a.attgenerated <> '' as generated,
      pg_get_expr(d.adbin, d.adrelid) as default_sql,
      (select description from pg_description where objoid = c.oid and classoid = 'pg_class'::regclass and objsubid = a.attnum) as comment,
      (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = b.oid) as labels
    from pg_attribute a join pg_type t on t.oid = a.atttypid
      join pg_type b on b.oid = case when t.typtype = 'd' then t.typbasetype else t.oid end
      left join pg_attrdef d on d.adrelid = c.oid and d.adnum = a.attnum
    where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped) x),
  'indexes', (select json_agg(x order by x.name) from (
    select n.relname as name, i.indisunique as "unique", i.indisprimary as "primary", obj_description(n.oid, 'pg_class') as comment,
      (${names('c.oid', 'i.indkey::int2[]')})[1:i.indnkeyatts] as columns
    from pg_index i join pg_class n on n.oid = i.indexrelid
    where i.indrelid = c.oid and i.indisvalid and i.indpred is null and i.indexprs is null) x),
  'keys', (select json_agg(x order by x.name) from (
    select k.conname as name, r.relname as "table", k.confdeltype as action,
      ${names('c.oid', 'k.conkey')} as columns, ${names('r.oid', 'k.confkey')} as referenced
    from pg_constraint k join pg_class r on r.oid = k.confrelid
    where k.conrelid = c.oid and k.contype = 'f' and k.conparentid = 0) x))::text as catalog
  from pg_class c where c.relname = $1::text::name and c.relname::text = $1::text
    and c.relkind in ('r', 'p', 'v', 'm', 'f') and pg_table_is_visible(c.oid)`;

export async function describe(session: Session, name: string): Promise<TableSpec | undefined> {
  const [row] = await session.records<{ catalog: string }>(CATALOG, [name]);
  if (!row) return undefined;
  const catalog = JSON.parse(row.catalog) as Catalog;
  const secondary = (catalog.indexes ?? []).filter((index) => !index.primary);
  const enforced = (catalog.keys ?? []).map(({ name, columns, table, referenced, action }) => ({
    name,
    columns,
    table,
    referencedColumns: referenced,
    enforced: true,
    onDelete: ACTIONS[action],
  }));
  return {
    name,
    columns: (catalog.columns ?? []).map((column) => columnSpec(name, catalog.id, column)),
    primaryKey: [...(catalog.indexes?.find((index) => index.primary)?.columns ?? [])],
    indexes: secondary.map((index) => ({ name: index.name, columns: index.columns, unique: index.unique })),
    foreignKeys: [...enforced, ...secondary.flatMap((index) => readReferenceTag(index.comment, name, index.columns))],
  };
}

export async function referrers(session: Session, table: string): Promise<string[]> {
  const sql = `select distinct c.relname as name from pg_constraint k join pg_class c on c.oid = k.conrelid join pg_class p on p.oid = k.confrelid
    where k.contype = 'f' and p.relname::text = $1::text and pg_table_is_visible(p.oid) and pg_table_is_visible(c.oid)`;
  return (await session.records<{ name: string }>(sql, [table])).map((row) => row.name);
}

export async function tableNames(session: Session): Promise<string[]> {
  const sql = `select relname as name from pg_class where relkind in ('r', 'p') and not relispartition and relpersistence <> 't'
    and pg_table_is_visible(oid) and relnamespace <> 'pg_catalog'::regnamespace`;
  return (await session.records<{ name: string }>(sql, [])).map((row) => row.name);
}

function columnSpec(table: string, tableID: number, row: ColumnRow): ColumnSpec {
  const type = row.labels ? { kind: 'text' as const } : readType(row.type, row.modifier);
  const tag = readColumnTag(row.comment, table, row.name);
  // A comment outlives a change of type made by hand. The type then decides.
  const managed = tag !== undefined && row.type === storedAs(tag.kind, tag.length);
  const kind = managed ? tag.kind : type.kind;
  const autoIncrement = row.identity || (row.default_sql?.startsWith('nextval(') ?? false);
  const hasDefault =
    row.default_sql !== null && !autoIncrement && !row.generated && !row.default_sql.startsWith('NULL::');
  return {
    ...type,
    ...(managed && { range: undefined }),
    ...{ kind, managed, autoIncrement, hasDefault },
    name: row.name,
    nativeType: row.native,
    baseType: row.type,
    labels: row.labels ?? undefined,
    nullable: !row.required,
    generated: row.generated,
    rawDefault: hasDefault
      ? constant(row.default_sql ?? '', kind, 'scale' in type ? type.scale : undefined)
      : undefined,
    signature: signatureOf({ name: row.name, tableID, dataTypeID: row.type_id, dataTypeModifier: row.modifier }),
  };
}

function storedAs(kind: ColumnKind, length: number | undefined): string {
  if (kind === 'null' || length !== undefined) return 'varchar';
  const types = {
    boolean: 'bool',
    integer: 'int8',
    bigint: 'int8',
    real: 'float8',
    date: 'timestamptz',
    binary: 'bytea',
    decimal: 'numeric',
    day: 'date',
  };
  return (types as Record<string, string>)[kind] ?? kind;
}

function constant(sql: string, kind: ColumnKind, scale: number | undefined): unknown {
  const literal = /^\(?('(?:[^']|'')*'|-?[\d.]+|true|false)\)?(?:::[\w ."]+(?:\([\d,]+\))?[\w ]*(?:\[\])?)*$/.exec(
    sql,
  )?.[1];
  if (literal === undefined) return undefined;
  const text = unquote(literal);
  if (kind === 'real') return Number(text);
  return kind === 'binary' ? parseBytes(text) : kind === 'decimal' ? toDecimal(text, scale) : text;
}
