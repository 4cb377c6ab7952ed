import { MissingKeyError } from '../errors';
import { relatedFrom } from '../hydration/assemble';
import { readAttribute } from '../model/attributes';
import type { Model } from '../model/model';
import { shapeOf } from '../model/state';
import { keepRelated, Related } from '../relations/related';
import { SchemaView } from '../schema/schema-view';
import type { ModelStore } from '../store';
import { placeMain, placeRelation } from './branch';
import { distribute } from './by-parent';
import type { Plan, RelationPlan } from './plan';
import { ModelSelect, nothingFound, type Found } from './select-models';
import { Selection } from './selection';
import { Sources } from './sources';
import { StatSelect } from './stat';

/** Loads what was not joined, then tells the models that they are whole. */
async function finish(store: ModelStore, plan: Plan, models: readonly Model[], found: Found): Promise<void> {
  if (models.length === 0) return;
  for (const child of plan.joined) await finish(store, child, found.joined.get(child) ?? [], found);
  for (const child of plan.separate) {
    const results = await fetchRelated(store, child, models);
    models.forEach((model, index) => keepRelated(model, results[index]!));
  }
  await plan.type.face.afterFind?.(models);
}

export async function findModels(store: ModelStore, plan: Plan): Promise<Model[]> {
  const found = await SchemaView.run(store, async (view) => {
    const sources = new Sources(view);
    const selection = new Selection(sources, await placeMain(sources, plan));
    return selection.isEmpty ? nothingFound() : new ModelSelect(selection, plan.query).run();
  });
  const { offset = 0, limit = Infinity } = found.window;
  const models = offset > 0 || limit < Infinity ? found.models.slice(offset, offset + limit) : found.models;
  await finish(store, plan, models, found);
  return models;
}

function checkKeysWereRead({ relation, owner }: RelationPlan, parents: readonly Model[], key: readonly string[]): void {
  for (const parent of parents) {
    const { unselected } = shapeOf(parent);
    if (unselected.length === 0) continue;
    const lacking = key.find((name) => unselected.includes(name) && readAttribute(parent, name) === undefined);
    if (lacking === undefined) continue;
    throw new MissingKeyError(
      `Cannot load "${relation.name}": this ${owner.label} was found without "${lacking}". Add it to select.`,
    );
  }
}

/** Runs a relation's statement. It joins the parents' table only if its SQL turns out to name that. */
function selectForParents<T>(
  store: ModelStore,
  plan: RelationPlan,
  parents: readonly Model[],
  compile: (selection: Selection) => { run(): Promise<T> },
): Promise<{ result: T | undefined; key: readonly string[] }> {
  const ownerAliases = ['t', plan.ownerAlias];
  const attempt = async (view: SchemaView, withOwner: boolean) => {
    const sources = new Sources(view);
    sources.optional = ownerAliases;
    const root = await placeRelation(sources, plan, withOwner);
    const key = root.steps[0]!.from;
    checkKeysWereRead(plan, parents, key);
    const selection = new Selection(sources, root, parents);
    const statement = selection.isEmpty ? undefined : compile(selection);
    if (!withOwner && ownerAliases.some((alias) => sources.strangers.has(alias))) return attempt(view, true);
    return { result: await statement?.run(), key };
  };
  return SchemaView.run(store, (view) => attempt(view, false));
}

async function fetchStat(store: ModelStore, plan: RelationPlan, parents: readonly Model[]): Promise<Related[]> {
  const { relation } = plan;
  const { result, key } = await selectForParents(store, plan, parents, (selection) => new StatSelect(selection));
  return distribute(result ?? new Map<undefined, unknown[]>(), parents, key).map((values) => {
    const related = new Related(relation, [], []);
    related.value = values?.[plan.query.offset ?? 0] ?? relation.defaultValue;
    return related;
  });
}

/** One query for any number of parents. Gives each parent's share, in their order. */
export async function fetchRelated(
  store: ModelStore,
  plan: RelationPlan,
  parents: readonly Model[],
): Promise<Related[]> {
  const { relation, query } = plan;
  if (relation.kind === 'stat') return fetchStat(store, plan, parents);
  // "The latest comment" should not read all of them.
  const picksOne = !relation.many && query.orders.length > 0;
  const page = relation.holdsKey ? {} : { limit: picksOne ? 1 : query.limit, offset: query.offset };
  const compile = (selection: Selection) => new ModelSelect(selection, page, parents.length > 1);
  const { result = nothingFound(), key } = await selectForParents(store, plan, parents, compile);
  await finish(store, plan, result.models, result);
  const window = { ...result.window, index: query.index };
  return distribute(result.byParent, parents, key).map((models = []) => relatedFrom(relation, models, window));
}
