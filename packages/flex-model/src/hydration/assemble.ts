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
  readonly #entries = new Map<Identity, { model: Model; children: Set<Model>[] }>();

  constructor(
    private readonly identify: Identify,
    private readonly make: (row: RawRow) => Model,
    private readonly edges: readonly Edge[],
  ) {}

  take(row: RawRow): Model | undefined {
    const identity = this.identify(row);
    if (identity === undefined) return undefined;
    let entry = this.#entries.get(identity);
    if (!entry) {
      entry = { model: this.make(row), children: this.edges.map(() => new Set()) };
      this.#entries.set(identity, entry);
    }
    for (let index = 0; index < this.edges.length; index++) {
      const child = this.edges[index]!.node?.take(row);
      if (child) entry.children[index]!.add(child);
    }
    return entry.model;
  }

  get models(): Model[] {
    return Array.from(this.#entries.values(), ({ model }) => model);
  }

  /** Call after the last row. */
  linkChildren(): void {
    this.edges.forEach(({ relation, window, node }, index) => {
      node?.linkChildren();
      for (const { model, children } of this.#entries.values()) {
        keepRelated(model, relatedFrom(relation, [...children[index]!], window));
      }
    });
  }
}
