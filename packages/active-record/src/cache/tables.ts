import type { Statement, Storage } from '@medusa/storage';
import { ANY_TABLE, databaseOf } from './stamps';

const tableNames = new WeakMap<Storage, readonly string[]>();

async function namesIn(storage: Storage): Promise<Set<string>> {
  if (!tableNames.has(storage)) tableNames.set(storage, await storage.schema.tableNames());
  return new Set([...tableNames.get(storage)!, ...databaseOf(storage).written].filter((name) => name !== ANY_TABLE));
}

function mentions(sql: string, name: string): boolean {
  for (let at = sql.indexOf(name); at >= 0; at = sql.indexOf(name, at + 1)) {
    if (!/\w/.test((sql[at - 1] ?? '') + (sql[at + name.length] ?? ''))) return true;
  }
  return false;
}

/** The tables whose writes may change what the statement gives. */
export async function tablesBehind(storage: Storage, { sql, expects }: Statement): Promise<string[]> {
  const known = await namesIn(storage);
  const text = sql.toLowerCase();
  // SQL text in a condition or a join names tables that the statement does not list.
  const named = [...known].filter((name) => mentions(text, name.toLowerCase()));
  const tables = new Set([...(expects?.tables.map(({ name }) => name) ?? []), ...named]);
  for (const name of tables) {
    // A view, which may read any table.
    if (!known.has(name)) return [ANY_TABLE];
    for (const { table, enforced, onDelete } of (await storage.schema.table(name))?.foreignKeys ?? []) {
      if (enforced && onDelete !== 'restrict' && onDelete !== 'no action') tables.add(table);
    }
  }
  return [...tables].sort();
}
