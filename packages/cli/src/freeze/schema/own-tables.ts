import type { Storage, Table } from '@medusa/storage';
import { sameList } from './snapshot';

/** Tables that knex and Medusa's packages make, and keep up to date, by themselves. */
const NAMES = new Set([
  'knex_migrations',
  'knex_migrations_lock',
  'medusa_settings',
  'medusa_cache',
  'medusa_media_attachment',
  'medusa_media_content',
  'medusa_media_setting',
  'p3_media',
  'p3_media_meta',
]);

const KNEX_LOG = ['id', 'name', 'batch', 'migration_time'];
const KNEX_LOCK = ['index', 'is_locked'];
const SETTINGS = ['owner', 'key', 'value', 'format'];
const CACHE = ['id', 'format', 'scope', 'class', 'modified', 'ttl', 'size', 'md5', 'key', 'data'];

const hasShape = (table: Table | undefined, columns: readonly string[]): boolean =>
  sameList(table?.columns.map(({ name }) => name) ?? [], columns);

/** An option can give these tables another name, but not other columns. */
function isRenamed(table: Table, tables: ReadonlyMap<string, Table>): boolean {
  if (hasShape(table, KNEX_LOG)) return hasShape(tables.get(`${table.name}_lock`), KNEX_LOCK);
  if (hasShape(table, KNEX_LOCK)) return hasShape(tables.get(table.name.replace(/_lock$/, '')), KNEX_LOG);
  const format = table.column('format');
  return (hasShape(table, SETTINGS) || hasShape(table, CACHE)) && format?.managed === true && format.hasDefault;
}

/** The tables that belong to the application. */
export async function applicationTables({ schema }: Storage): Promise<Table[]> {
  const tables = new Map<string, Table>();
  for (const name of await schema.tableNames()) {
    const table = NAMES.has(name) ? undefined : await schema.table(name);
    if (table) tables.set(name, table);
  }
  return [...tables.values()].filter((table) => !isRenamed(table, tables));
}
