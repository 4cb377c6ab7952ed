import type { MedusaError } from '@medusa/core-object';
import {
  connectionLost,
  ForeignKeyViolationError,
  messageOf,
  NotNullViolationError,
  queryFailed,
  UniqueViolationError,
} from '../../errors';
import { targetTable } from '../../sql/classify';

/** Fails when it is evaluated. An upsert reaches it when its row collides on a key other than the one it names. */
export const WRONG_KEY = '(select 1 as medusa_wrong_key union all select 2)';

const DUPLICATE = [1062, 1586];
const FOREIGN_KEY = [1216, 1217, 1451, 1452];
const NOT_NULL = [1048, 1364];
const RETRYABLE = [1020, 1205, 1213];
const DISCONNECTED = [1053, 1152, 1153, 1927, 4031];
const MANY_ROWS = 1242;

export async function translateMariadbError(
  cause: unknown,
  sql: string,
  columnsOf: (table: string, index: string) => Promise<string[]>,
): Promise<MedusaError> {
  const { errno = 0, fatal } = cause as { errno?: number; fatal?: boolean };
  const message = messageOf(cause);
  if (fatal || DISCONNECTED.includes(errno)) return connectionLost(cause);
  if (DUPLICATE.includes(errno) || (errno === MANY_ROWS && sql.includes(WRONG_KEY))) {
    const table = targetTable(sql, 'mariadb');
    const index = /.* '(.*)'$/s.exec(message)?.[1];
    const columns = table === undefined || index === undefined ? [] : await columnsOf(table, index).catch(() => []);
    return new UniqueViolationError(table, columns, { cause });
  }
  if (FOREIGN_KEY.includes(errno)) return new ForeignKeyViolationError(message, { cause });
  if (NOT_NULL.includes(errno)) return new NotNullViolationError(message, { cause });
  return queryFailed(cause, sql, RETRYABLE.includes(errno));
}
