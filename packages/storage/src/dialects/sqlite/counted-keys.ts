import type { RawRow } from '../../api/storage';
import type { Session } from '../../connection/session';
import { toInteger } from '../../values/numbers';
import type { Insertion } from '../backend';

/** Below this, the question costs more than `returning` does. */
const FEWEST_ROWS = 50;
const QUIET = { quiet: true, width: 1 };

/**
 * `returning` doubles the cost of an insert. While a transaction holds the file, SQLite counts row ids up by one, unless
 * a trigger inserts in between or the ids have run out. Where it will, this gives a function that reads the new ids.
 */
export async function countsKeys(
  session: Session,
  { table, columns, rows, returning = [], onConflict }: Insertion,
): Promise<(() => Promise<RawRow[]>) | undefined> {
  const [key, ...others] = returning;
  const isPlain = key?.autoIncrement && others.length === 0 && !columns.includes(key) && !onConflict;
  if (!isPlain || !session.inTransaction || rows.length < FEWEST_ROWS || columns.length === 0) return undefined;
  const ask = async (sql: string, values: unknown[] = []) => (await session.run(sql, values, QUIET)).rows[0]?.[0];
  const triggers = (schema: string) =>
    `exists (select 1 from ${schema} where type = 'trigger' and tbl_name = ? collate nocase)`;
  const isUncertain = await ask(
    `select ${triggers('sqlite_master')} or ${triggers('sqlite_temp_master')} or ` +
      `(select abs(max(${key.quotedName}) + 0.0) from ${table.quotedName}) > 1e15 as uncertain`,
    [table.name, table.name],
  );
  if (isUncertain) return undefined;
  return async () => {
    // An emptied AUTOINCREMENT table goes on from its old ids, which may be past 2^53.
    const first =
      BigInt((await ask('select cast(last_insert_rowid() as text) as id')) as string) - BigInt(rows.length - 1);
    const start = Number(first);
    const isSafe = Number.isSafeInteger(start + rows.length);
    return rows.map((_, index) => Array.of(isSafe ? start + index : toInteger(first + BigInt(index))));
  };
}
