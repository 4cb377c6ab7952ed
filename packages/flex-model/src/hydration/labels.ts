import { createHash } from 'node:crypto';
import { BoundedCache } from '@medusa/storage/engine';
import { UnknownTableError } from '../errors';
import type { ModelType } from '../model/model-type';
import type { ModelStore } from '../store';

/** The full forms of the labels that were too long for the database. */
const shortened = new BoundedCache<string, string>(10_000);

function fit(label: string, maxBytes: number): string {
  if (Buffer.byteLength(label) <= maxBytes) return label;
  const short = `#${createHash('sha256').update(label).digest('hex').slice(0, 32)}`;
  shortened.set(short, label);
  return short;
}

export const fullLabel = (label: string): string => (label.startsWith('#') && shortened.get(label)) || label;

/** A select list that labels every column of the tables `alias.field`. */
export async function selectListFor(
  store: ModelStore,
  tables: readonly (readonly [alias: string, type: ModelType])[],
): Promise<string> {
  const { dialect, schema } = store.storage;
  const items: string[] = [];
  for (const [alias, type] of tables) {
    // Nothing would tell SQL that the caller writes of a column that another process has added.
    const table = await schema.refresh(type.table);
    if (!table) throw new UnknownTableError(type.table, store.frozen ? type.face.wayOut : 'Save a model to it first.');
    for (const { name, quotedName } of table.columns) {
      const label = fit(`${alias}.${name}`, dialect.maxLabelBytes);
      items.push(`${dialect.quote(alias)}.${quotedName} as ${dialect.quote(label)}`);
    }
  }
  return items.join(', ');
}
