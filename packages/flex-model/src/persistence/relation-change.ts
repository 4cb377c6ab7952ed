import { identityOfAttributes, rowIdentity } from '../model/identity';
import type { Model } from '../model/model';
import { sameItems } from '../model/same-items';
import { isNew, peekExtra } from '../model/state';
import { toRelatedModel } from '../relations/assign';
import { readRelated } from '../relations/lazy';
import type { Hop } from '../relations/path';
import type { Related } from '../relations/related';
import type { ModelStore } from '../store';
import type { Journal } from './journal';

export interface Difference {
  /** The relation's content when the save began. */
  readonly items: readonly Model[];
  readonly added: readonly Model[];
  readonly removed: readonly Model[];
}

export interface RelationChange extends Difference {
  readonly owner: Model;
  readonly related: Related;
  readonly hops: readonly Hop[];
}

export const wasDeleted = (model: Model): boolean => peekExtra(model)?.deleted === true;

/** Whether a `belongsTo` has a parent whose key the owner does not have yet. */
export function awaitsParent({ relation, items: [parent], stored }: Related): boolean {
  return relation.holdsKey && parent !== undefined && (stored === undefined || (isNew(parent) && !wasDeleted(parent)));
}

/** How a relation differs from what the database has, if it does. */
export async function differenceOf(store: ModelStore, owner: Model, related: Related): Promise<Difference | undefined> {
  const { relation, items } = related;
  if (!relation.isWritable) return undefined;
  if (relation.holdsKey) return awaitsParent(related) ? { items, added: items, removed: [] } : undefined;
  const stored = isNew(owner) ? [] : (related.stored ?? (await readRelated(store, [owner], relation))[0]!.items);
  if (related.stored && sameItems(items, stored)) return undefined;

  // The list is a plain array, into which anything may have been pushed.
  items.forEach((item, index) => (items[index] = toRelatedModel(relation, item)));
  const [before, after] = [new Set(stored.map(rowIdentity)), new Set(items.map(rowIdentity))];
  return {
    items: [...items],
    added: [...new Set(items)].filter((item) => !before.has(rowIdentity(item))),
    removed: stored.filter((item) => !isNew(item) && !after.has(rowIdentity(item))),
  };
}

/** Notes that the database now has the change. */
export function settle({ owner, related, items, added, removed }: RelationChange, journal: Journal): void {
  const { stored, foreignKey, relation } = related;
  journal.add(() => {
    Object.assign(related, { stored, foreignKey });
    // A list that has been replaced or loaded since then counts on the change too.
    const current = peekExtra(owner)?.related?.get(relation.name);
    if (current === related || !current?.stored || relation.holdsKey) return;
    const undone = new Set(added);
    current.stored = [...current.stored.filter((model) => !undone.has(model)), ...removed];
  });
  related.stored = items;
  if (relation.holdsKey) related.foreignKey = identityOfAttributes(owner, relation.columns);
}
