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

/** Kept small, as there is one for each model of a result. */
interface Entry {
  readonly model: Model;
  /** One list for each edge. */
  readonly children: readonly Model[][];
  /** The lists that hold this model: most have only one. */
  heldBy: Model[] | Set<Model[]> | undefined;
}

const NO_CHILDREN: readonly Model[][] = [];

function addOnce(list: Model[], entry: Entry): void {
  const { heldBy } = entry;
  if (heldBy === list || (heldBy instanceof Set && heldBy.has(list))) return;
  entry.heldBy = heldBy === undefined ? list : (heldBy instanceof Set ? heldBy : new Set([heldBy])).add(list);
  list.push(entry.model);
}

/** Builds one level of a graph from joined rows: each model once, however many rows repeat it. */
export class GraphNode {
  readonly #entries = new Map<Identity, Entry>();

  constructor(
    private readonly identify: Identify,
    private readonly make: (row: RawRow) => Model,
    private readonly edges: readonly Edge[],
  ) {}

  take(row: RawRow): Model | undefined {
    return this.#entryFor(row)?.model;
  }

  get models(): Model[] {
    const models = [];
    for (const { model } of this.#entries.values()) models.push(model);
    return models;
  }

  /** Call after the last row. */
  linkChildren(): void {
    this.edges.forEach(({ relation, window, node }, index) => {
      node?.linkChildren();
      for (const { model, children } of this.#entries.values()) {
        keepRelated(model, relatedFrom(relation, children[index]!, window));
      }
    });
  }

  #entryFor(row: RawRow): Entry | undefined {
    const { edges } = this;
    const identity = this.identify(row);
    if (identity === undefined) return undefined;
    let entry = this.#entries.get(identity);
    if (!entry) {
      entry = {
        model: this.make(row),
        children: edges.length > 0 ? edges.map(() => []) : NO_CHILDREN,
        heldBy: undefined,
      };
      this.#entries.set(identity, entry);
    }
    for (let index = 0; index < edges.length; index++) {
      const { node } = edges[index]!;
      const child = node && node.#entryFor(row);
      if (child) addOnce(entry.children[index]!, child);
    }
    return entry;
  }
}
