import type { ForeignKeyDefinition, SchemaChange } from '@medusa/storage';
import { list, quote } from '../../output/words';
import type { Difference } from './compare';
import { indexId, type FrozenTable } from './snapshot';

/** Whether these changes widen a column at either end of the key. */
export function isWidened(key: ForeignKeyDefinition, changes: readonly SchemaChange[]): boolean {
  return changes.some(
    (change) =>
      change.type === 'widenColumn' &&
      [key, key.references].some(({ table, columns }) => table === change.table && columns.includes(change.column)),
  );
}

/**
 * How the enforcement of references differs. `others` are the other changes of the migration, and `released` says that
 * `--enforce-keys` has just been turned off.
 */
export function compareKeys(
  frozen: readonly FrozenTable[],
  next: readonly FrozenTable[],
  others: readonly SchemaChange[],
  released: boolean,
): Difference[] {
  return next.flatMap(({ name: table, indexes }) =>
    indexes.flatMap((index): Difference | [] => {
      const { columns, references, onDelete } = index;
      if (!references) return [];
      const was = frozen.find(({ name }) => name === table)?.indexes.find((it) => indexId(it) === indexId(index));
      const key = { table, columns, references };
      const subject = `${quote(table)}: the foreign key from ${list(columns)} to ${quote(references.table)}`;
      const add: SchemaChange = { type: 'addForeignKey', ...key, onDelete };
      if (!was?.onDelete) return onDelete ? { text: `${subject} is newly enforced`, changes: [add] } : [];

      const drop: SchemaChange = { type: 'dropForeignKey', ...key, onDelete: was.onDelete };
      const widened = isWidened(key, others);
      if (onDelete === was.onDelete) return widened ? { text: `${subject} has widened`, changes: [drop, add] } : [];
      if (onDelete) return { text: `${subject} has "on delete ${onDelete}", and was frozen with "${was.onDelete}"` };
      // Otherwise a database that is merely behind would take the key out of production.
      const isMeant = widened || (released && was.onDelete === 'no action');
      return { text: `${subject} is not enforced, and was frozen as enforced`, ...(isMeant && { changes: [drop] }) };
    }),
  );
}

/** Keys are dropped first and added last, so that tables may refer to each other in any order. */
export function changesOf(differences: readonly Difference[]): SchemaChange[] {
  const place = ({ type }: SchemaChange): number => (type === 'dropForeignKey' ? -1 : type === 'addForeignKey' ? 1 : 0);
  return differences.flatMap(({ changes }) => changes ?? []).sort((a, b) => place(a) - place(b));
}
