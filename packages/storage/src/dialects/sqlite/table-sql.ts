import type { SqliteSession } from './session';

/** Edits a table's stored `create table` statement. The edit must leave the layout of its rows as it is. */
export async function rewriteTable(
  session: SqliteSession,
  table: string,
  edit: (sql: string) => string,
): Promise<void> {
  const where = `where type = 'table' and name = ? collate nocase`;
  const [row] = await session.records<{ sql: string }>(`select sql from sqlite_master ${where}`, [table]);
  const sql = edit(row?.sql ?? '');
  const version = (await session.schemaVersion()) as number;
  await session.unguarded(async () => {
    await session.run('pragma writable_schema = on');
    try {
      await session.run(`update sqlite_master set sql = ? ${where}`, [sql, table]);
      await session.run(`pragma schema_version = ${version + 1}`);
    } finally {
      await session.run('pragma writable_schema = reset');
    }
  });
}
