import { db } from '@medusa/storage';
import { castValue } from '@medusa/storage/engine';
import { MissingKeyError } from '../errors';
import { readAttribute } from '../model/attributes';
import { identityOfAll } from '../model/identity';
import type { Model } from '../model/model';
import { typeOf } from '../model/state';
import type { Hop } from '../relations/path';
import { hasUniqueKey } from '../schema/grow';
import type { RelationChange } from './relation-change';
import { matchAll, matchAny, type Writing } from './writing';

/** The values that a foreign key takes from a model that has been written. */
export function referencedValues(model: Model, names: readonly string[]): unknown[] {
  return names.map((name) => {
    const value = readAttribute(model, name);
    if (value !== null && value !== undefined) return value;
    throw new MissingKeyError(`A relation refers to "${name}" of ${typeOf(model).label}, which has no value there.`);
  });
}

export async function removeLinks(writing: Writing, { owner, hops, removed }: RelationChange): Promise<void> {
  const [link, end] = hops as [Hop, Hop];
  const type = typeOf(owner);
  const table = await writing.table(link.tableName, type);
  const ofOwner = matchAll(link.to, referencedValues(owner, link.from));
  const keys = removed.map((model) => referencedValues(model, end.to));
  for (const ofRemoved of matchAny(end.from, keys)) await writing.change(table, type, db.and(ofOwner, ofRemoved));
}

/** Adds the links of changes that all belong to one relation. A link that is already there stays as it is. */
export async function addLinks(writing: Writing, changes: readonly RelationChange[]): Promise<void> {
  const { owner, hops } = changes[0]!;
  const [link, end] = hops as [Hop, Hop];
  const type = typeOf(owner);
  const table = await writing.table(link.tableName, type);
  const names = [...link.to, ...end.from];
  const columns = names.map((name) => writing.column(table, name, type));
  const isUnique = hasUniqueKey(table, names);

  const rows = new Map<unknown, unknown[]>();
  for (const change of changes) {
    const ownerKey = referencedValues(change.owner, link.from);
    for (const model of change.added) {
      const values = [...ownerKey, ...referencedValues(model, end.to)];
      if (!isUnique && (await writing.has(table, type, matchAll(names, values)))) continue;
      rows.set(
        identityOfAll(values),
        columns.map((column, index) => column.encode(castValue(column, values[index]))),
      );
    }
  }
  const onConflict = isUnique ? { key: columns, update: [] } : undefined;
  await writing.store.storage.insert(table, columns, [...rows.values()], { onConflict });
}
