import type { Statement, Storage } from '@medusa/storage';
import { catalogOf, fold } from './catalog';
import { ANY_TABLE, databaseOf } from './stamps';

function mentions(sql: string, name: string): boolean {
  for (let at = sql.indexOf(name); at >= 0; at = sql.indexOf(name, at + 1)) {
    if (!/\w/.test((sql[at - 1] ?? '') + (sql[at + name.length] ?? ''))) return true;
  }
  return false;
}

/** The tables whose writes may change what the statement gives. */
export async function tablesBehind(storage: Storage, { sql, expects }: Statement): Promise<string[]> {
  const listed = expects?.tables.map(({ name }) => name) ?? [];
  const catalog = await catalogOf(storage, [...listed, ...databaseOf(storage).written]);
  const text = fold(sql);
  // SQL text in a condition or a join names tables that the statement does not list.
  const tables = new Set([...listed, ...[...catalog.names].filter((name) => mentions(text, fold(name)))]);
  for (const name of tables) {
    // A view, which may read any table.
    if (!catalog.isTable(name)) return [ANY_TABLE];
    for (const { table, enforced, onDelete } of (await storage.schema.table(name))?.foreignKeys ?? []) {
      const followsDeletes = onDelete !== 'restrict' && onDelete !== 'no action';
      if (enforced && (followsDeletes || catalog.followsUpdates(name))) tables.add(table);
    }
  }
  return [...new Set([...tables].map(fold))].sort();
}
