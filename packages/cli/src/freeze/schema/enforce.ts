import { canRefer } from '@medusa/storage/engine';
import { list, quote } from '../../output/words';
import { sameList, uniqueKeysOf, type FrozenIndex, type FrozenTable, type Reference } from './snapshot';

/** Why some database could not enforce this reference, if one could not. */
function obstacle(table: FrozenTable, { columns, references }: Reference, parent?: FrozenTable): string | undefined {
  if (!parent) return 'that table is not among the frozen ones';
  if (!uniqueKeysOf(parent).some((key) => sameList(key.toSorted(), references.columns.toSorted()))) {
    return 'it refers to neither a primary key nor a unique index';
  }
  for (const [at, name] of columns.entries()) {
    const from = table.columns.find((column) => column.name === name)!;
    const to = parent.columns.find((column) => column.name === references.columns[at])!;
    if (canRefer(from, to)) continue;
    const types = from.kind === to.kind ? 'their sizes differ' : `${from.kind} and ${to.kind}`;
    return `${quote(name)} and ${quote(to.name)} are not of one type (${types})`;
  }
  return undefined;
}

/** Leaves `onDelete` on just the references that a migration will enforce, and says what that loses. */
export function settleKeys<T extends FrozenTable>(tables: readonly T[], enforceAll: boolean, losses: string[]): T[] {
  const byName = new Map(tables.map((table) => [table.name, table]));
  const settle = (table: FrozenTable, { onDelete: found, ...index }: FrozenIndex): FrozenIndex => {
    const { columns, references } = index;
    const onDelete = found ?? (enforceAll ? 'no action' : undefined);
    if (!references || !onDelete) return index;
    const subject = `The foreign key from ${quote(table.name)} (${list(columns)}) to ${quote(references.table)}`;
    const reason = obstacle(table, { columns, references }, byName.get(references.table));
    if (reason) {
      losses.push(`${subject} is recorded and not enforced: ${reason}`);
      return index;
    }
    const isRequired = table.columns.some(({ name, nullable }) => !nullable && columns.includes(name));
    if (onDelete !== 'set default' && !(onDelete === 'set null' && isRequired)) return { ...index, onDelete };
    const why = onDelete === 'set null' ? 'a column is not null' : 'MariaDB has no such rule';
    losses.push(`${subject} gets "on delete no action" in the place of "${onDelete}": ${why}`);
    return { ...index, onDelete: 'no action' };
  };
  return tables.map((table) => ({ ...table, indexes: table.indexes.map((index) => settle(table, index)) }));
}
