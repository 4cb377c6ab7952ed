import type { SchemaChange } from '@medusa/storage';
import { quote } from '../../output/words';
import { block, comment } from './literal';

function undo(changes: readonly SchemaChange[]): SchemaChange[] {
  const created = new Set(changes.flatMap(({ type, table }) => (type === 'createTable' ? table : [])));
  return changes.toReversed().flatMap((change): SchemaChange | [] => {
    const { type, table } = change;
    if (type === 'createTable') return { type: 'dropTable', table };
    if (type === 'addColumn') return { type: 'dropColumn', table, column: change.column.name };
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
    ...comment(...widened),
    'exports.down = (knex) =>',
    `${block('  applySchemaChanges(knex, ', undo(changes))});`,
    '',
  ].join('\n');
}
