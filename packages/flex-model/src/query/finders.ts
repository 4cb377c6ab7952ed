import { describeValue } from '@medusa/core-object';
import { defaultScopes } from '../criteria/scopes';
import { InvalidCriteriaError } from '../errors';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { indexBy } from '../relations/related';
import type { ModelStore } from '../store';
import { findByPlainKey, matchKeys } from './by-key';
import { anyModel, countModels } from './count';
import { iterateModels } from './iterate';
import { findModels } from './load';
import { planFind, type CriteriaList } from './plan';

export interface PageOptions {
  /** Counted from 1. Digits from a URL are taken too. */
  page?: number | string | undefined;
  /** 20 unless given. */
  pageSize?: number | string | undefined;
}

export interface Page<M> {
  items: M[];
  total: number;
  page: number;
  pageCount: number;
}

const DEFAULT_PAGE_SIZE = 20;

function positive(option: string, given: unknown): number {
  const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
  if (Number.isSafeInteger(value) && (value as number) > 0) return value as number;
  throw new InvalidCriteriaError(`${option} takes a whole number, 1 or more, got ${describeValue(given)}.`);
}

/** An array, or an object when the criteria have an `index`. */
export async function findAll(
  store: ModelStore,
  type: ModelType,
  criteria: CriteriaList,
): Promise<Model[] | Record<string, Model>> {
  const plan = await planFind(store, type, criteria);
  const models = await findModels(store, plan);
  return plan.query.index === undefined ? models : indexBy(models, plan.query.index);
}

export async function findFirst(store: ModelStore, type: ModelType, criteria: CriteriaList): Promise<Model | null> {
  const plan = await planFind(store, type, criteria);
  plan.query.limit = Math.min(plan.query.limit ?? 1, 1);
  return (await findModels(store, plan))[0] ?? null;
}

export async function findByKey(
  store: ModelStore,
  type: ModelType,
  key: unknown,
  criteria: CriteriaList,
): Promise<Model | null> {
  if (criteria.every((it) => it === undefined) && defaultScopes(type).length === 0) {
    const model = await findByPlainKey(store, type, key);
    const pending = model && type.face.afterFind?.([model]);
    if (pending) await pending;
    if (model !== undefined) return model;
  }
  const plan = await planFind(store, type, [...criteria, { where: await matchKeys(store, type, [key]) }]);
  return (await findModels(store, plan))[0] ?? null;
}

export async function count(store: ModelStore, type: ModelType, criteria: CriteriaList): Promise<number> {
  return countModels(store, await planFind(store, type, criteria));
}

export async function exists(store: ModelStore, type: ModelType, criteria: CriteriaList): Promise<boolean> {
  return anyModel(store, await planFind(store, type, criteria));
}

export async function paginate(
  store: ModelStore,
  type: ModelType,
  criteria: CriteriaList,
  options: PageOptions,
): Promise<Page<Model>> {
  const page = positive('page', options.page ?? 1);
  const pageSize = positive('pageSize', options.pageSize ?? DEFAULT_PAGE_SIZE);
  const plan = await planFind(store, type, criteria);
  plan.query.limit = pageSize;
  plan.query.offset = Math.min((page - 1) * pageSize, Number.MAX_SAFE_INTEGER);
  const items = await findModels(store, plan);
  const total = await countModels(store, plan);
  return { items, total, page, pageCount: Math.ceil(total / pageSize) };
}

export async function* iterate(
  store: ModelStore,
  type: ModelType,
  criteria: CriteriaList,
): AsyncGenerator<Model, void, undefined> {
  yield* iterateModels(store, await planFind(store, type, criteria));
}
