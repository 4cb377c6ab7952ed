import type { Storage, Table } from '@medusa/storage';
import { UsageError } from '../errors';
import { list, quote } from '../output/words';
import { matchName } from '../values/names';

/** The table or view of this name, in whatever capitals it was typed. */
export async function findTable({ schema }: Storage, name: string): Promise<Table> {
  const names = await schema.tableNames();
  const table = await schema.table(matchName(name, names) ?? name);
  if (table) return table;
  throw new UsageError(
    `There is no table ${quote(name)}. The database has ${names.length > 0 ? list(names) : 'none'}.`,
  );
}
