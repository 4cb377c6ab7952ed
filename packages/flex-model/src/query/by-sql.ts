import type { Params } from '@medusa/storage';
import { Bindings, compileRaw } from '@medusa/storage/engine';
import { queryModels } from '../hydration/query-models';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { keepRelated } from '../relations/related';
import { SchemaView } from '../schema/schema-view';
import type { ModelStore } from '../store';
import { fetchRelated } from './load';
import { planFind, type CriteriaList } from './plan';

/** `queryModels`, and then the relations that the criteria name in `with`. Nothing else in them applies. */
export async function queryModelsWith(
  store: ModelStore,
  type: ModelType,
  sql: string,
  params: Params | undefined,
  criteria: CriteriaList,
): Promise<Model[]> {
  const { joined, separate } = await planFind(store, type, criteria);
  const models = await queryModels(store, type, sql, params);
  for (const child of models.length > 0 ? [...joined, ...separate] : []) {
    if (child.query.loadsNothing) continue;
    const results = await fetchRelated(store, child, models);
    models.forEach((model, index) => keepRelated(model, results[index]!));
  }
  return models;
}

/** The first value of the first row that the caller's SQL gives. */
export async function queryValue(store: ModelStore, type: ModelType, sql: string, params?: Params): Promise<unknown> {
  const { dialect } = store.storage;
  const bindings = new Bindings(dialect);
  const text = compileRaw(sql, params, { dialect, bindings, resolve: ({ name }) => ({ sql: dialect.quote(name) }) });
  const { rows } = await SchemaView.run(store, async (view) => {
    const table = await view.table(type.table, type);
    return store.reader.readNamed({ sql: text, expects: table && { tables: [table] } }, bindings.values);
  });
  return rows[0]?.[0];
}
