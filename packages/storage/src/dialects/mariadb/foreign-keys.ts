import type { Column } from '../../api/schema';
import type { Session } from '../../connection/session';
import { QueryError, SchemaChangeError } from '../../errors';
import { refuse } from '../../schema/draft-table';
import { describeKey, keyClause, type NewForeignKey } from '../../schema/foreign-keys';
import { sameLink, type Link } from '../../schema/links';
import { isForeignKeyName } from '../../schema/names';
import type { Backend } from '../backend';
import { columnsOf, definition, keyType } from './columns';
import { keyShare } from './indexes';
import { quote } from './literals';

const CANNOT_CREATE = 1005;

export async function addForeignKey(
  backend: Backend,
  session: Session,
  table: string,
  key: NewForeignKey,
): Promise<void> {
  const subject = `Cannot add the ${describeKey(table, key)}`;
  // The pairs must come in the order of the parent's index.
  const columns = key.parentKey.map((name) => key.columns[key.referencedColumns.indexOf(name)] as string);
  const read = async (owner: string, names: readonly string[]): Promise<Column[]> => {
    const all = await columnsOf(backend, session, owner);
    return names.flatMap((name) => all.find((column) => column.name === name) ?? []);
  };
  const [from, to] = [await read(table, columns), await read(key.table, key.parentKey)];
  const [own, parents] = [await fit(session, table, from, subject), await fit(session, key.table, to, subject)];
  const clause = keyClause({ ...key, columns, referencedColumns: key.parentKey }, quote);
  if (parents.length > 0) await session.run(`alter table ${quote(key.table)} ${parents.join(', ')}`);
  try {
    await session.run(`alter table ${quote(table)} ${[...own, `add ${clause}`].join(', ')}`);
  } catch (cause) {
    if (!(cause instanceof QueryError) || (cause.cause as { errno?: number }).errno !== CANNOT_CREATE) throw cause;
    const types = [from, to].map((side) => side.map((column) => column.nativeType).join(', ')).join(' and ');
    throw new SchemaChangeError(
      `${subject}: MariaDB needs InnoDB tables, and one size, sign and collation on both sides. The types are ${types}.`,
      { cause },
    );
  }
}

/** A foreign key needs an index on whole values, so long columns take the size that a key has room for. */
async function fit(session: Session, table: string, columns: readonly Column[], subject: string): Promise<string[]> {
  const share = keyShare(columns);
  const changes: string[] = [];
  for (const column of columns) {
    const size = share(column);
    if (size === undefined || Number(/\((\d+)\)/.exec(column.nativeType)?.[1]) <= size) continue;
    const problem = `${subject}: on MariaDB, "${column.name}" of "${table}" must be a ${keyType(column, size)} or shorter`;
    if (!column.managed) refuse(`${problem}. Change it in a migration.`);
    const { rows } = await session.run(
      `select 1 from ${quote(table)} where char_length(${column.quotedName}) > ${size} limit 1`,
    );
    if (rows.length > 0) refuse(`${problem}, and it holds a longer value.`);
    changes.push(`modify ${definition(column, keyType(column, size))}`);
  }
  return changes;
}

export async function dropForeignKey(backend: Backend, session: Session, table: string, link: Link): Promise<void> {
  const keys = (await backend.describe(session, table))?.foreignKeys.filter(({ enforced }) => enforced) ?? [];
  const key = keys.find((it) => sameLink(it, link));
  if (!key?.name) return;
  const changes = [`drop foreign key ${quote(key.name)}`];
  // Where the key had no index, MariaDB made one of the same name. Another key may have come to rely on it.
  const isShared = keys.some((other) => other !== key && other.columns[0] === key.columns[0]);
  if (isForeignKeyName(key.name) && !isShared) changes.push(`drop index if exists ${quote(key.name)}`);
  await session.run(`alter table ${quote(table)} ${changes.join(', ')}`);
}
