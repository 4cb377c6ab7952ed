import { db, type Column, type Conditional } from '@medusa/storage';
import { storedValue } from '../model/changes';
import type { Model } from '../model/model';
import { SchemaView } from '../schema/schema-view';
import type { ModelStore } from '../store';
import { placeMain } from './branch';
import { findModels } from './load';
import type { Plan } from './plan';
import { Selection } from './selection';
import { Sources } from './sources';
import { columnItem } from './terms';

const BATCH_SIZE = 1000;

interface SortColumn {
  readonly column: Column;
  readonly descending: boolean;
}

/** The order as columns whose values read back exactly, ending in the key, or `undefined` when it is not that. */
function sortColumns(store: ModelStore, plan: Plan): Promise<SortColumn[] | undefined> {
  return SchemaView.run(store, async (view) => {
    const sources = new Sources(view);
    const selection = new Selection(sources, await placeMain(sources, plan));
    if (selection.isEmpty || plan.query.distinct || plan.query.isGrouped) return undefined;
    const { key } = selection;
    const sorts: SortColumn[] = [];
    for (const item of [...selection.orderItems(), ...key.map(columnItem)]) {
      if (item.kind !== 'column' || item.reference.source !== selection.root.source) return undefined;
      const { column } = item.reference;
      if (!column || sorts.some((sort) => sort.column === column)) continue;
      const isKey = key.some((reference) => reference.column === column);
      const isExact = column.managed
        ? column.kind !== 'json'
        : column.kind === 'integer' || (isKey && column.kind === 'text');
      if (!isExact) return undefined;
      sorts.push({ column, descending: item.descending });
    }
    return key.length > 0 ? sorts : undefined;
  });
}

/** Matches the rows that sort after `last`. */
function after(last: Model, [sort, ...rest]: readonly SortColumn[], nullsFirst: boolean): Conditional {
  if (!sort) return db.or();
  const key = db.key(sort.column.name);
  const value = storedValue(last, sort.column.name);
  const nullsComeLast = nullsFirst === sort.descending;
  const beyond: Conditional[] = [];
  if (value !== null) beyond.push(sort.descending ? db.lt(key, value) : db.gt(key, value));
  if (value !== null && nullsComeLast && sort.column.nullable && rest.length > 0) beyond.push(db.isNull(key));
  if (value === null && !nullsComeLast) beyond.push(db.ne(key, null));
  return rest.length === 0
    ? db.or(...beyond)
    : db.or(...beyond, db.and(db.eq(key, value), after(last, rest, nullsFirst)));
}

/**
 * Reads in batches and holds no connection in between, so the loop may use the database freely. Each batch starts
 * after the last model of the one before; an order that does not allow that falls back to offsets.
 */
export async function* iterateModels(store: ModelStore, plan: Plan): AsyncGenerator<Model, void, undefined> {
  const { query } = plan;
  const { filters } = query;
  const sorts = await sortColumns(store, plan);
  if (sorts && query.select.length > 0) {
    query.select.push(...sorts.map(({ column }) => ({ value: column.name, origin: 'call' as const })));
  }
  query.offset ??= 0;
  for (let left = query.limit ?? Infinity; left > 0; left -= BATCH_SIZE) {
    query.limit = Math.min(left, BATCH_SIZE);
    const models = await findModels(store, plan);
    const last = models.at(-1);
    if (sorts && last) {
      query.filters = [...filters, { value: after(last, sorts, store.storage.dialect.nullsFirst), origin: 'call' }];
    }
    query.offset = sorts ? 0 : query.offset + BATCH_SIZE;
    yield* models;
    if (models.length < BATCH_SIZE) return;
  }
}
