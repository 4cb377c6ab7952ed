import type { ForeignKeyDefinition, SchemaChange } from '@medusa/storage';
import { list, quote } from '../../output/words';
import { isWidened } from '../schema/compare-keys';
import { indexId } from '../schema/snapshot';
import { block, comment } from './literal';

/** Whether a dropped key cannot come back, because its columns stay wide and no longer match. */
function staysDropped(key: ForeignKeyDefinition, changes: readonly SchemaChange[]): boolean {
  const isRemade = changes.some(
    (it) => it.type === 'addForeignKey' && it.table === key.table && indexId(it) === indexId(key),
  );
  return isWidened(key, changes) && !isRemade;
}

function undo(changes: readonly SchemaChange[]): SchemaChange[] {
  const created = new Set(changes.flatMap(({ type, table }) => (type === 'createTable' ? table : [])));
  return changes.toReversed().flatMap((change): SchemaChange | [] => {
    const { type, table } = change;
    if (type === 'createTable') return { type: 'dropTable', table };
    if (type === 'addColumn') return { type: 'dropColumn', table, column: change.column.name };
    if (type === 'addForeignKey') return { ...change, type: 'dropForeignKey' };
    if (type === 'dropForeignKey') return staysDropped(change, changes) ? [] : { ...change, type: 'addForeignKey' };
    return type === 'addIndex' && !created.has(table) ? { ...change, type: 'dropIndex' } : [];
  });
}

/**
 * A knex migration. It is CommonJS, in a `.cjs` file, because that is the one form that knex loads with no settings in
 * every kind of project.
 */
export function migrationSource(changes: readonly SchemaChange[], caveats: readonly string[]): string {
  const widened = changes.flatMap((change) =>
    change.type === 'widenColumn'
      ? `${quote(change.column)} of ${quote(change.table)} stays ${change.kind}: narrowing it could lose values.`
      : [],
  );
  const dropped = changes.flatMap((change) =>
    change.type === 'dropForeignKey' && staysDropped(change, changes)
      ? `The foreign key on ${list(change.columns)} of ${quote(change.table)} stays unenforced: its types now differ.`
      : [],
  );
  return [
    ...comment(
      'Written by `medusa freeze`, which never changes it again.',
      ...(caveats.length > 0 ? ['', ...caveats] : []),
    ),
    "const { applySchemaChanges } = require('@medusa/storage');",
    '',
    'exports.up = (knex) =>',
    `${block('  applySchemaChanges(knex, ', changes)});`,
    '',
    ...comment(...widened, ...dropped),
    'exports.down = (knex) =>',
    `${block('  applySchemaChanges(knex, ', undo(changes))});`,
    '',
  ].join('\n');
}
