import { describeValue } from '@medusa/core-object';
import type { Column, ForeignKey, ForeignKeyDefinition } from '../api/schema';
import type { Session } from '../connection/session';
import type { Backend } from '../dialects/backend';
import { ForeignKeyViolationError } from '../errors';
import { refuse, type DraftTable } from './draft-table';
import type { Drafts } from './drafts';
import { canRefer, sameLink, sameSet, type Link } from './links';
import { foreignKeyName } from './names';

export interface NewForeignKey extends Link {
  name: string;
  onDelete: ForeignKey['onDelete'];
  /** The parent's primary key or unique index, in its own order. */
  parentKey: readonly string[];
}

export type KeyStep = { table: string } & (
  { type: 'foreignKey'; key: NewForeignKey; rowsChecked: boolean } | { type: 'dropForeignKey'; key: Link }
);

const RULES: readonly string[] = ['no action', 'restrict', 'cascade', 'set null', 'set default'];

const names = (columns: readonly string[]): string => columns.map((name) => `"${name}"`).join(', ');

export const describeKey = (table: string, key: Link): string =>
  `foreign key from "${table}" (${names(key.columns)}) to "${key.table}" (${names(key.referencedColumns)})`;

function linkOf({ table, columns, references }: ForeignKeyDefinition): Link {
  if (!Array.isArray(columns) || typeof references?.table !== 'string' || !Array.isArray(references.columns)) {
    refuse(`A foreign key of "${table}" needs columns, and references: { table, columns }.`);
  }
  return { columns, table: references.table, referencedColumns: references.columns };
}

const typeOf = ({ kind, precision, scale }: Column): string =>
  precision === undefined ? kind : `${kind}(${precision},${scale})`;

/** Gives nothing when the table has this key already. */
export async function addForeignKey(
  drafts: Drafts,
  draft: DraftTable,
  change: ForeignKeyDefinition,
): Promise<KeyStep[]> {
  const { table, onDelete = 'no action' } = change;
  const link = linkOf(change);
  const fail = (problem: string): never => refuse(`Cannot add the ${describeKey(table, link)}: ${problem}.`);
  if (!RULES.includes(onDelete)) fail(`onDelete must be one of ${RULES.join(', ')}, got ${describeValue(onDelete)}`);
  const present = draft.foreignKeys.find((key) => sameLink(key, link));
  if (present?.onDelete === onDelete) return [];
  if (present) fail(`it is there with "on delete ${present.onDelete}". Drop it first`);

  const parent = (await drafts.find(link.table)) ?? fail(`table "${link.table}" does not exist`);
  const [from, to] = [draft.keyColumns(link.columns), parent.keyColumns(link.referencedColumns)];
  if (from.length !== to.length) fail('both sides must have the same number of columns');
  const parentKey =
    parent.uniqueKeys.find((key) => sameSet(key, link.referencedColumns)) ??
    fail('it must refer to a primary key or a unique index');
  from.forEach((column, at) => {
    const other = to[at] as Column;
    if (!canRefer(column, other)) {
      fail(`"${column.name}" is ${typeOf(column)}, and "${other.name}" is ${typeOf(other)}. Give them one type`);
    }
    if (onDelete === 'set null' && !column.nullable) fail(`"on delete set null" needs "${column.name}" to be nullable`);
  });
  // MariaDB would take the words, and restrict.
  if (onDelete === 'set default' && drafts.backend.name === 'mariadb') fail('MariaDB has no "on delete set default"');

  // As early as can be, since MariaDB cannot undo the steps that come before.
  const rowsChecked = from.every((it) => draft.isStored(it)) && to.every((it) => parent.isStored(it));
  if (rowsChecked) await refuseOrphans(drafts.backend, drafts.session, table, link);
  draft.foreignKeys.push({ ...link, enforced: true, onDelete });
  const key = { ...link, name: foreignKeyName(change), onDelete, parentKey };
  return [{ type: 'foreignKey', table, key, rowsChecked }];
}

export function dropForeignKey(draft: DraftTable | undefined, change: ForeignKeyDefinition): KeyStep[] {
  const link = linkOf(change);
  if (!draft) return [];
  const dropped = draft.foreignKeys.filter((key) => sameLink(key, link));
  draft.foreignKeys = draft.foreignKeys.filter((key) => !dropped.includes(key));
  return dropped.map(() => ({ type: 'dropForeignKey', table: draft.name, key: link }));
}

export async function refuseOrphans(backend: Backend, session: Session, table: string, key: Link): Promise<void> {
  const own = key.columns.map((name) => `c.${backend.quote(name)}`);
  const matches = key.referencedColumns.map((name, at) => `p.${backend.quote(name)} = ${own[at]}`);
  const { rows } = await session.run(
    `select count(*) from ${backend.quote(table)} c where ${own.map((it) => `${it} is not null`).join(' and ')}
      and not exists (select 1 from ${backend.quote(key.table)} p where ${matches.join(' and ')})`,
  );
  const count = Number(rows[0]?.[0]);
  if (count === 0) return;
  throw new ForeignKeyViolationError(
    `Cannot add the ${describeKey(table, key)}: ${count === 1 ? '1 row refers' : `${count} rows refer`} to a row that is not there. Mend or delete them first.`,
  );
}

/** As `create table` and `alter table … add` take it. */
export function keyClause(key: NewForeignKey, quote: (name: string) => string): string {
  const [from, to] = [key.columns, key.referencedColumns].map((columns) => columns.map(quote).join(', '));
  return `constraint ${quote(key.name)} foreign key (${from}) references ${quote(key.table)} (${to}) on delete ${key.onDelete}`;
}
