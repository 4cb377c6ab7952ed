import type { RelationCriteria } from '../criteria/criteria';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { typeOf } from '../model/state';
import { fetchRelated } from '../query/load';
import { planRelation } from '../query/plan';
import { storeOf, type ModelStore } from '../store';
import { ownerOfModel } from './lookup';
import { knownRelated, presentRelated, rememberLoaded, type Related } from './related';
import type { Relation } from './relation';

interface Batch {
  readonly relation: Relation;
  readonly type: ModelType;
  readonly transaction: object | undefined;
  readonly models: Map<Model, number>;
  readonly results: Promise<Related[]>;
}

const openBatches = new WeakMap<ModelStore, Batch[]>();

/** Reads the relation for models of one type, in their order, and remembers nothing. */
export async function readRelated(
  store: ModelStore,
  models: readonly Model[],
  relation: Relation,
  criteria: readonly RelationCriteria[] = [],
): Promise<Related[]> {
  const layers = criteria.map((it) => ({ criteria: it, origin: 'call' as const }));
  return fetchRelated(store, await planRelation(store, ownerOfModel(models[0]!), relation, layers), models);
}

// A tick that is queued from a promise job runs after every other promise job, so loads behind an `await` still join.
const endOfTick = () => new Promise<void>((resolve) => queueMicrotask(() => process.nextTick(resolve)));

function batchFor(store: ModelStore, type: ModelType, relation: Relation): Batch {
  const transaction = store.storage.currentTransaction;
  const batches = openBatches.get(store) ?? [];
  openBatches.set(store, batches);
  const open = batches.find((it) => it.relation === relation && it.type === type && it.transaction === transaction);
  if (open) return open;
  const models = new Map<Model, number>();
  const results = endOfTick().then(() => {
    batches.splice(batches.indexOf(batch), 1);
    return readRelated(store, [...models.keys()], relation);
  });
  const batch: Batch = { relation, type, transaction, models, results };
  batches.push(batch);
  return batch;
}

/** Loads once, then remembers. Loads of one relation that start in one tick and one transaction share a query. */
export async function loadRelated(model: Model, relation: Relation): Promise<unknown> {
  const known = knownRelated(model, relation);
  if (known) return presentRelated(known);
  const { models, results } = batchFor(storeOf(model), typeOf(model), relation);
  if (!models.has(model)) models.set(model, models.size);
  return presentRelated(rememberLoaded(model, (await results)[models.get(model)!]!));
}
