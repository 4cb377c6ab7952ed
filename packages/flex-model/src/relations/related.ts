import { RelationNotLoadedError } from '../errors';
import { readAttribute, removeAttribute } from '../model/attributes';
import { identityOfAttributes, rowIdentity, type Identity } from '../model/identity';
import type { Model } from '../model/model';
import { extraOf, isNew, peekExtra, shapeOf, typeOf } from '../model/state';
import type { Relation } from './relation';

/** What one model holds for one relation. A to-one relation is a list of at most one. */
export class Related {
  /** False while `items` holds only what was added without loading the rest. */
  complete = true;
  /** A `stat`'s result. */
  value: unknown;
  /** The owner's foreign key when a `belongsTo` was loaded or assigned. It stands only while that key does. */
  foreignKey: Identity | undefined;
  /** The column that keys the list when it is read. */
  index: string | undefined;
  /** Lets `add` skip a model that is already there without a walk over the list. */
  #members: { length: number; identities: Set<Identity | Model> } | undefined;

  constructor(
    readonly relation: Relation,
    public items: Model[],
    /** What the database has: `undefined` when the relation was replaced without being loaded. */
    public stored: readonly Model[] | undefined,
  ) {}

  add(models: readonly Model[]): void {
    const { items } = this;
    if (this.#members?.length !== items.length) {
      this.#members = { length: items.length, identities: new Set(items.flatMap((it) => [it, rowIdentity(it)])) };
    }
    const { identities } = this.#members;
    for (const model of models) {
      if (identities.has(model) || identities.has(rowIdentity(model))) continue;
      identities.add(model).add(rowIdentity(model));
      this.#members.length = items.push(model);
    }
  }

  /** Keeps the same array, which its user may hold. */
  remove(identities: ReadonlySet<Identity | Model>): void {
    let kept = 0;
    for (const model of this.items) if (!identities.has(rowIdentity(model))) this.items[kept++] = model;
    this.items.length = kept;
    this.#members = undefined;
  }
}

export function keepRelated(model: Model, related: Related): Related {
  const { relation } = related;
  if (relation.holdsKey) related.foreignKey = identityOfAttributes(model, relation.columns);
  // A class field without `declare` would hide the relation's property.
  if (Object.hasOwn(model, relation.name) && readAttribute(model, relation.name) === undefined) {
    removeAttribute(model, relation.name);
  }
  (extraOf(model).related ??= new Map()).set(relation.name, related);
  return related;
}

export function forgetRelated(model: Model, relation?: Relation): void {
  const all = peekExtra(model)?.related;
  if (relation) all?.delete(relation.name);
  else all?.clear();
}

const isCurrent = (model: Model, { relation, foreignKey }: Related): boolean =>
  !relation.holdsKey || foreignKey === identityOfAttributes(model, relation.columns);

export function peekRelated(model: Model, relation: Relation): Related | undefined {
  const related = peekExtra(model)?.related?.get(relation.name);
  return related && isCurrent(model, related) ? related : undefined;
}

/** All that a save must look at, additions to relations that are not loaded included. */
export function heldRelations(model: Model): Related[] {
  const all = peekExtra(model)?.related;
  return all ? [...all.values()].filter((related) => isCurrent(model, related)) : [];
}

export const loadedRelations = (model: Model): Related[] => heldRelations(model).filter(({ complete }) => complete);

function emptyRelated(relation: Relation): Related {
  const related = new Related(relation, [], []);
  if (relation.kind === 'stat') related.value = relation.defaultValue;
  return related;
}

/** The relation, if its whole content is known without a query: a new model has no children, and a null key no parent. */
export function knownRelated(model: Model, relation: Relation): Related | undefined {
  const related = peekRelated(model, relation);
  if (related) return related.complete ? related : undefined;
  if (relation.holdsKey) {
    const wasRead = !relation.columns.some((name) => shapeOf(model).unselected.includes(name));
    return wasRead && identityOfAttributes(model, relation.columns) === undefined ? emptyRelated(relation) : undefined;
  }
  if (!isNew(model)) return undefined;
  // Only a list that can be added to is kept: anything else may have another answer once the model is saved.
  return relation.many && relation.isWritable ? keepRelated(model, emptyRelated(relation)) : emptyRelated(relation);
}

export function requireRelated(model: Model, relation: Relation): Related {
  const related = knownRelated(model, relation);
  if (related) return related;
  const type = typeOf(model);
  throw new RelationNotLoadedError(type.label, relation.name, type.face.loadCall(relation.name));
}

/** Remembers what was loaded. Whatever the model was given in the meantime stays. */
export function rememberLoaded(model: Model, loaded: Related): Related {
  const held = peekRelated(model, loaded.relation);
  if (held?.complete) return held;
  if (held) {
    const added = new Map(held.items.map((item) => [rowIdentity(item), item]));
    const take = (item: Model): Model => {
      const identity = rowIdentity(item);
      const own = added.get(identity);
      added.delete(identity);
      return own ?? item;
    };
    loaded.stored = loaded.items.map(take);
    loaded.items = [...loaded.stored, ...added.values()];
  }
  return keepRelated(model, loaded);
}

/** The object has no prototype, so any value is safe as a key. */
export function indexBy<M extends Model>(models: readonly M[], column: string): Record<string, M> {
  const indexed = Object.create(null) as Record<string, M>;
  for (const model of models) indexed[identityOfAttributes(model, [column]) ?? 'null'] = model;
  return indexed;
}

/** The relation as its user sees it: a model or `null`, an array, an indexed object, or a `stat`'s value. */
export function presentRelated({ relation, items, value, index }: Related): unknown {
  if (relation.kind === 'stat') return value;
  if (!relation.many) return items[0] ?? null;
  return index === undefined ? items : indexBy(items, index);
}
