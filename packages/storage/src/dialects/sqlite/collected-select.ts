import { randomBytes } from 'node:crypto';
import type { RawRow } from '../../api/storage';
import type { Result } from '../../connection/session';
import type { BetterDatabase } from './drivers';
import { namedRows, positionNames, SCHEMA_VERSION } from './statements';

// better-sqlite3 passes values to a function over twice as fast as it builds rows of them.

/** Another copy of this package may share the connection. */
const COLLECT = `medusa_row_${randomBytes(4).toString('hex')}`;

const equipped = new WeakSet<BetterDatabase>();
let collected: RawRow[] = [];

export type CollectedSelect = (values: readonly unknown[]) => Result;

function equip(connection: BetterDatabase): void {
  if (equipped.has(connection)) return;
  connection.function(COLLECT, { varargs: true, directOnly: true, safeIntegers: false }, (...row) => {
    collected.push(row);
  });
  equipped.add(connection);
}

/** Throws where SQLite cannot wrap the select, as when it has more columns than a function takes. */
export function prepareCollected(connection: BetterDatabase, sql: string, width: number): CollectedSelect {
  equip(connection);
  const names = positionNames(width);
  // An aggregate keeps the select's order, and gives the version even when there is no row.
  const statement = connection
    .prepare(`${namedRows(sql, names)} select ${SCHEMA_VERSION}, count(${COLLECT}(${names.join(', ')})) from "#rows"`)
    .safeIntegers(false)
    .pluck();
  return (values) => {
    // An application's own SQL function may read from another database meanwhile.
    const outer = collected;
    const rows: RawRow[] = (collected = []);
    try {
      return { rows, changes: 0, fields: [], schemaVersion: statement.get(values) };
    } finally {
      collected = outer;
    }
  };
}
