import type { Dialect } from '../api/dialect';
import type { Storage } from '../api/storage';
import { isCode, scan } from '../sql/scanner';

/** Something in a database that no `Table` shows, and no `SchemaChange` makes. */
export interface Extra {
  kind:
    | 'view'
    | 'trigger'
    | 'routine'
    | 'check'
    | 'partial or expression index'
    | 'on update rule'
    | 'deferrable key'
    | 'virtual table';
  /** Its own name, or that of its table where it may have none. */
  name: string;
  table: string | null;
}

const VISIBLE = `pg_table_is_visible(c.oid) and c.relnamespace <> 'pg_catalog'::regnamespace`;
const noExtension = (oid: string): string =>
  `not exists (select from pg_depend where objid = ${oid} and deptype = 'e')`;

const QUERIES: Record<Dialect['name'], string> = {
  sqlite: `select type as kind, name, iif(type = 'view', null, tbl_name) as owner from sqlite_master where type in ('view', 'trigger')
    union select 'virtual table', name, name from pragma_table_list where schema = 'main' and type = 'virtual'
    union select 'partial or expression index', l.name, m.name from sqlite_master m, pragma_index_list(m.name) l, pragma_index_info(l.name) i
      where m.type = 'table' and (l.partial or i.name is null)
    union select 'on update rule', m.name, m.name from sqlite_master m, pragma_foreign_key_list(m.name) k
      where m.type = 'table' and k.on_update not in ('NO ACTION', 'RESTRICT')`,
  postgres: `select 'view' as kind, relname as name, null::name as owner from pg_class c
      where relkind in ('v', 'm') and ${VISIBLE} and ${noExtension('c.oid')}
    union select 'trigger', tgname, relname from pg_trigger join pg_class c on c.oid = tgrelid where not tgisinternal and ${VISIBLE}
    union select 'routine', proname, null from pg_proc p
      where pronamespace in (select oid from pg_namespace where nspname = any (current_schemas(false))) and ${noExtension('p.oid')}
    union select 'partial or expression index', n.relname, c.relname
      from pg_index join pg_class n on n.oid = indexrelid join pg_class c on c.oid = indrelid
      where (indpred is not null or indexprs is not null) and ${VISIBLE}
    union select k.kind, relname, relname from pg_constraint join pg_class c on c.oid = conrelid,
      lateral (values ('check', contype in ('c', 'x')), ('deferrable key', condeferrable),
        ('on update rule', contype = 'f' and confupdtype not in ('a', 'r'))) k (kind, found)
      where k.found and ${VISIBLE}`,
  mariadb: `select 'view' as kind, table_name as name, null as owner from information_schema.views where table_schema = database()
    union select 'trigger', trigger_name, event_object_table from information_schema.triggers where event_object_schema = database()
    union select 'routine', routine_name, null from information_schema.routines where routine_schema = database()
    union select 'check', table_name, table_name from information_schema.check_constraints
      where constraint_schema = database() and check_clause not like 'json\\_valid(%'
    union select 'on update rule', table_name, table_name from information_schema.referential_constraints
      where constraint_schema = database() and update_rule not in ('NO ACTION', 'RESTRICT')`,
};

/** SQLite shows these only in the text of a table's definition. */
async function declaredExtras(storage: Storage): Promise<Extra[]> {
  const rows = await storage.query(`select name, sql from sqlite_master where type = 'table'`);
  return (rows as { name: string; sql: string }[]).flatMap(({ name, sql }) => {
    const words = scan(sql, 'sqlite')
      .filter(isCode)
      .map(({ text }) => text.toLowerCase());
    const kinds: Extra['kind'][] = words.includes('check') ? ['check'] : [];
    if (words.some((word, at) => word === 'initially' && words[at + 1] === 'deferred')) kinds.push('deferrable key');
    return kinds.map((kind) => ({ kind, name, table: name }));
  });
}

export async function findExtras(storage: Storage): Promise<Extra[]> {
  const { name: dialect } = storage.dialect;
  const rows = await storage.query(`${QUERIES[dialect]} order by 1, 2`);
  const listed = rows.map(({ kind, name, owner }) => ({ kind, name, table: owner }) as Extra);
  return dialect === 'sqlite' ? [...listed, ...(await declaredExtras(storage))] : listed;
}
