import type { RawRow } from '@medusa/storage';
import { valueAt, type Slot } from '../model/attribute-writer';
import { identityOf, identityOfAll, type Identity } from '../model/identity';
import type { Model } from '../model/model';
import { keepRelated, Related } from '../relations/related';
import type { Relation } from '../relations/relation';

export type Identify = (row: RawRow) => Identity | undefined;

/** Which of a relation's models a parent keeps, and how it reads them. */
export interface Window {
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
  readonly index?: string | undefined;
}

export interface Edge {
  readonly relation: Relation;
  readonly window: Window;
  /** None when the related table does not exist. */
  readonly node: GraphNode | undefined;
}

export function identifyByKey(slots: readonly Slot[]): Identify {
  const [only] = slots;
  if (only && slots.length === 1) return (row) => identityOf(valueAt(only, row));
  return (row) => identityOfAll(slots.map((slot) => valueAt(slot, row)));
}

/** For rows without a key. All values null is the empty side of an outer join. */
export function identifyByValues(slots: readonly Slot[]): Identify {
  return (row) => {
    const values = slots.map((slot) => valueAt(slot, row) ?? null);
    return values.every((value) => value === null) ? undefined : identityOf(values);
  };
}

export function relatedFrom(relation: Relation, found: readonly Model[], window: Window): Related {
  const { offset = 0, limit = Infinity, index } = window;
  const items = found.slice(offset, offset + (relation.many ? limit : Math.min(limit, 1)));
  const related = new Related(relation, items, relation.many ? items.slice() : items);
  related.index = index;
  return related;
}

/** Builds one level of a graph from joined rows: each model once, however many rows repeat it. */
export class GraphNode {
  readonly models: Model[] = [];
  // Lists that run beside `models` spare the garbage collector an object for each model.
  readonly #places = new Map<Identity, number>();
  /** For each edge, each model's children. */
  readonly #children: Model[][][];
  /** The lists of children that hold each model: most have only one. */
  readonly #heldBy: (Model[] | Set<Model[]> | undefined)[] = [];

  constructor(
    private readonly identify: Identify,
    private readonly make: (row: RawRow) => Model,
    private readonly edges: readonly Edge[],
  ) {
    this.#children = edges.map(() => []);
  }

  take(row: RawRow): Model | undefined {
    const place = this.#placeFor(row);
    return place === undefined ? undefined : this.models[place];
  }

  /** Call after the last row. */
  linkChildren(): void {
    this.edges.forEach(({ relation, window, node }, index) => {
      node?.linkChildren();
      const lists = this.#children[index]!;
      this.models.forEach((model, place) => keepRelated(model, relatedFrom(relation, lists[place]!, window)));
    });
  }

  #placeFor(row: RawRow): number | undefined {
    const { edges } = this;
    const identity = this.identify(row);
    if (identity === undefined) return undefined;
    let place = this.#places.get(identity);
    if (place === undefined) {
      this.#places.set(identity, (place = this.models.push(this.make(row)) - 1));
      this.#heldBy.push(undefined);
      for (const lists of this.#children) lists.push([]);
    }
    for (let index = 0; index < edges.length; index++) {
      const { node } = edges[index]!;
      if (node) node.#addOnce(this.#children[index]![place]!, row);
    }
    return place;
  }

  #addOnce(list: Model[], row: RawRow): void {
    const place = this.#placeFor(row);
    if (place === undefined) return;
    const held = this.#heldBy[place];
    if (held === list || (held instanceof Set && held.has(list))) return;
    this.#heldBy[place] = held === undefined ? list : (held instanceof Set ? held : new Set([held])).add(list);
    list.push(this.models[place]!);
  }
}
