import type { Table } from '@medusa/storage';
import { changedAttributes } from '../model/changes';
import type { Face } from '../model/face';
import { identityOfAttributes, rowIdentity } from '../model/identity';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { sameItems } from '../model/same-items';
import { isNew, peekExtra, typeOf } from '../model/state';
import { exposeRelations } from '../relations/class-fields';
import { hopsOf, type Hop } from '../relations/path';
import { heldRelations } from '../relations/related';
import type { Relation } from '../relations/relation';
import type { ModelStore } from '../store';
import { awaitsParent, differenceOf, wasDeleted, type RelationChange } from './relation-change';

/** A foreign key that takes its values from `parent`. */
export interface KeyEdge {
  readonly parent: Model;
  readonly columns: readonly string[];
  readonly referenced: readonly string[];
}

const NO_EDGES: readonly KeyEdge[] = [];

/** A class: V8 would make a literal that outlasts a collection in the old space, where it keeps its model alive. */
export class Entry {
  /** Whether its hooks have agreed to the save. Only then is it written. */
  approved = false;
  visited = false;
  edges = NO_EDGES;

  constructor(
    readonly model: Model,
    readonly isRoot: boolean,
  ) {}
}

/** Models that a relation has lost, and that no other parent takes in this save. */
export interface Removal {
  readonly change: RelationChange;
  readonly models: readonly Model[];
}

export type SaveHooks = Pick<Face, 'beforeSave' | 'afterSave'>;

const ROOT = { isRoot: true, pendingKeys: [] };

/** Everything that a save reaches from the models that it was given. */
export class Graph {
  readonly entries = new Map<Model, Entry>();
  readonly removals: Removal[] = [];
  readonly #changes = new Map<object, RelationChange>();
  readonly #tables = new Map<string, Table | undefined>();
  readonly #hops = new Map<Relation, Map<ModelType, Hop[]>>();

  constructor(
    private readonly store: ModelStore,
    roots: readonly Model[],
    private readonly withRelations: boolean,
    private readonly hooks: SaveHooks | undefined,
  ) {
    for (const model of roots) this.#enter(model, true);
  }

  get changes(): RelationChange[] {
    return [...this.#changes.values()];
  }

  readonly table = async (name: string): Promise<Table | undefined> => {
    if (!this.#tables.has(name)) this.#tables.set(name, await this.store.storage.schema.table(name));
    return this.#tables.get(name);
  };

  knownTable(name: string): Table | undefined {
    return this.#tables.get(name);
  }

  /** Walks the graph and asks the hooks of each model that will change. Gives `false` when one says no. */
  async collect(): Promise<boolean> {
    // A hook may change a model that the walk has already passed.
    for (let asked = true; asked;) {
      asked = false;
      for (const entry of this.entries.values()) {
        const { model } = entry;
        const type = typeOf(model);
        if (!this.#tables.has(type.table)) await this.table(type.table);
        if (!entry.approved && this.#willChange(entry, type)) {
          const verdict = (this.hooks ?? type.face).beforeSave(model, this.#contextOf(entry));
          if (verdict !== true && !(await verdict)) return false;
          asked = entry.approved = true;
          entry.visited = false;
        }
        if (!entry.visited && this.withRelations && peekExtra(model)?.related) await this.#visit(model);
        entry.visited = true;
      }
    }
    return this.#collectRemovals();
  }

  #enter(model: Model, isRoot = false): Entry {
    let entry = this.entries.get(model);
    if (entry) return entry;
    exposeRelations(model);
    this.entries.set(model, (entry = new Entry(model, isRoot)));
    return entry;
  }

  #willChange({ model, isRoot, edges }: Entry, type: ModelType): boolean {
    if (isRoot || isNew(model) || edges.some((edge) => !isInPlace(model, edge))) return true;
    return changedAttributes(model, this.#tables.get(type.table)).names.length > 0;
  }

  #contextOf({ model, isRoot, edges }: Entry) {
    if (isRoot && edges.length === 0 && !peekExtra(model)?.related) return ROOT;
    const awaiting = heldRelations(model).filter(awaitsParent);
    return { isRoot, pendingKeys: [...edges, ...awaiting.map(({ relation }) => relation)].flatMap((it) => it.columns) };
  }

  async #hopsOf(relation: Relation, type: ModelType): Promise<Hop[]> {
    const byType = this.#hops.get(relation) ?? new Map<ModelType, Hop[]>();
    this.#hops.set(relation, byType);
    if (!byType.has(type)) byType.set(type, await hopsOf(relation, type, this.table));
    return byType.get(type)!;
  }

  #addEdge(child: Model, edge: KeyEdge): void {
    const entry = this.#enter(child);
    entry.edges = [...entry.edges.filter(({ columns }) => !sameItems(columns, edge.columns)), edge];
  }

  async #visit(owner: Model): Promise<void> {
    for (const related of heldRelations(owner)) {
      const { relation } = related;
      const difference = await differenceOf(this.store, owner, related);
      if (difference) {
        const hops = await this.#hopsOf(relation, typeOf(owner));
        const { from, to } = hops[0]!;
        this.#changes.set(related, { ...difference, owner, related, hops });
        for (const model of difference.added) {
          if (relation.holdsKey) this.#addEdge(owner, { parent: model, columns: from, referenced: to });
          else if (hops.length === 1) this.#addEdge(model, { parent: owner, columns: to, referenced: from });
          this.#enter(model);
        }
        // A child that was pointed at another parent is saved, not removed.
        for (const model of hops.length === 1 ? difference.removed : []) {
          if (hasMoved(model, owner, hops[0]!)) this.#enter(model);
        }
      }
      for (const model of related.items) if (!wasDeleted(model)) this.#enter(model);
    }
  }

  async #collectRemovals(): Promise<boolean> {
    const { changes } = this;
    if (changes.every(({ removed }) => removed.length === 0)) return true;
    // The other parent may have been given another model of the same row.
    const taken = new Set<string>();
    for (const { related, hops, added } of changes) {
      if (related.relation.holdsKey) continue;
      for (const model of added) if (!isNew(model)) taken.add(placeOf(model, hops));
    }
    for (const change of changes) {
      const { owner, hops, related } = change;
      const [hop] = hops as [Hop];
      const isAdopted = (model: Model): boolean =>
        taken.has(placeOf(model, hops)) ||
        (hops.length === 1 &&
          (hasMoved(model, owner, hop) ||
            this.entries.get(model)?.edges.some(({ columns }) => sameItems(columns, hop.to)) === true));
      const models = change.removed.filter((model) => !isAdopted(model));
      if (models.length > 0) this.removals.push({ change, models });
      for (const model of related.relation.deletesRemoved ? models : []) {
        if (!(await typeOf(model).face.beforeDelete(model))) return false;
        this.entries.delete(model);
      }
    }
    return true;
  }
}

/** Names a stored child's row, and what holds it: a foreign key, or any link. */
function placeOf(child: Model, hops: readonly Hop[]): string {
  const { tableName, to } = hops.at(-1)!;
  const row = rowIdentity(child);
  return JSON.stringify([tableName, hops.length, to, typeof row === 'object' ? row.toJSON() : row]);
}

function hasMoved(child: Model, owner: Model, { from, to }: Hop): boolean {
  const key = identityOfAttributes(child, to);
  const awaited = heldRelations(child).find((it) => awaitsParent(it) && sameItems(it.relation.columns, to));
  // The child keeps its old key until its new parent has one.
  if (awaited && isNew(awaited.items[0]!)) return true;
  if (key === undefined) return awaited !== undefined;
  return String(key).toLowerCase() !== String(identityOfAttributes(owner, from)).toLowerCase();
}

/** Whether the child already has the key of a parent that is stored. */
export function isInPlace(child: Model, { parent, columns, referenced }: KeyEdge): boolean {
  return !isNew(parent) && identityOfAttributes(child, columns) === identityOfAttributes(parent, referenced);
}
