import type { Criteria, Layer } from '../criteria/criteria';
import { Query } from '../criteria/query';
import { InvalidCriteriaError } from '../errors';
import type { ModelType } from '../model/model-type';
import { ownerOfType, relationNamed, type RelationOwner } from '../relations/lookup';
import type { Relation } from '../relations/relation';
import type { ModelStore } from '../store';

/** What to find, and which relations to bring along. */
export interface Plan {
  readonly type: ModelType;
  readonly alias: string;
  readonly query: Query;
  /** Loaded by the same statement. */
  readonly joined: RelationPlan[];
  /** Loaded by a statement each. */
  readonly separate: RelationPlan[];
}

export interface RelationPlan extends Plan {
  readonly relation: Relation;
  readonly owner: ModelType;
  readonly ownerAlias: string;
  /** The relation that `through` names. */
  readonly bridge: RelationPlan | undefined;
}

const MAX_RELATION_DEPTH = 32;

interface Position {
  readonly ownerAlias: string;
  /** The relations that lead here. */
  readonly above: readonly Relation[];
  readonly together?: boolean | undefined;
}

async function addRelations(store: ModelStore, plan: Plan, { above, together }: Omit<Position, 'ownerAlias'>) {
  const owner = ownerOfType(plan.type);
  for (const [name, layers] of plan.query.relations) {
    const relation = relationNamed(owner, name);
    // Two relations that each declare the other in `with` would load for ever.
    if (above.includes(relation) && layers.every(({ origin }) => origin !== 'call')) continue;
    const child = await planRelation(store, owner, relation, layers, { ownerAlias: plan.alias, above, together });
    const { query } = child;
    const canJoin = relation.kind !== 'stat' && !query.isGrouped;
    const wantsJoin = query.inner || query.loadsNothing || (query.together ?? together);
    (canJoin && wantsJoin ? plan.joined : plan.separate).push(child);
  }
}

async function planAlone(
  store: ModelStore,
  owner: RelationOwner,
  relation: Relation,
  layers: readonly Layer[],
  { ownerAlias, above }: Position,
): Promise<RelationPlan> {
  if (above.length >= MAX_RELATION_DEPTH) {
    throw new InvalidCriteriaError(`Relations nest more than ${MAX_RELATION_DEPTH} deep at "${relation.name}".`);
  }
  const type = relation.target;
  const added = (await type.face.beforeFindRelated?.(type, store)) ?? [];
  const query = new Query(type, store.storage.dialect, [
    { criteria: relation.criteria, origin: 'relation' },
    ...added.map((criteria) => ({ criteria, origin: 'scope' as const })),
    ...layers,
  ]);
  const bridge =
    relation.through === undefined
      ? undefined
      : await planAlone(store, owner, relationNamed(owner, relation.through), [], {
          ownerAlias,
          above: [...above, relation],
        });
  const alias = query.alias ?? relation.name;
  return { type, alias, query, joined: [], separate: [], relation, owner: owner.type, ownerAlias, bridge };
}

export async function planRelation(
  store: ModelStore,
  owner: RelationOwner,
  relation: Relation,
  layers: readonly Layer[],
  position: Position = { ownerAlias: 't', above: [] },
): Promise<RelationPlan> {
  const plan = await planAlone(store, owner, relation, layers, position);
  if (relation.kind !== 'stat') await addRelations(store, plan, { ...position, above: [...position.above, relation] });
  return plan;
}

/** Criteria from the caller, or layers that say where they came from. */
export type CriteriaList = readonly (Criteria | Layer | undefined)[];

class ScopeLayer implements Layer {
  readonly origin = 'scope';
  constructor(readonly criteria: Criteria) {}
}

/** Marks criteria as a scope's, in which `t` is always the scope's own table. */
export const asScope = (criteria: Criteria): Layer => new ScopeLayer(criteria);

export async function planFind(store: ModelStore, type: ModelType, list: CriteriaList): Promise<Plan> {
  const layers = list
    .filter((it) => it !== undefined)
    .map((it): Layer => (it instanceof ScopeLayer ? it : { criteria: it as Criteria, origin: 'call' }));
  const query = new Query(type, store.storage.dialect, layers);
  if (query.loadsNothing) throw new InvalidCriteriaError('select: false is for relations only.');
  const plan = { type, alias: query.alias ?? 't', query, joined: [], separate: [] };
  if (query.relations.size > 0) await addRelations(store, plan, { above: [], together: query.together });
  return plan;
}
