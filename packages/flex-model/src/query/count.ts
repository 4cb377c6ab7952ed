import type { RawRow } from '@medusa/storage';
import { SchemaView } from '../schema/schema-view';
import type { ModelStore } from '../store';
import { fansOut, placeMain } from './branch';
import type { Plan } from './plan';
import { Selection } from './selection';
import { Sources } from './sources';
import { compileItems, readTerms } from './terms';

/** A select that has one row for each model that the criteria match. */
function oneRowEach(selection: Selection): string {
  const { sources, root } = selection;
  const { distinct, isGrouped, select } = root.plan.query;
  // `group` and `having` may name what `select` labels.
  const chosen = distinct || isGrouped ? compileItems(sources, readTerms(sources, root, 'select', select)) : [];
  const key = !isGrouped && fansOut(root) ? selection.key.map(({ sql }) => sql) : [];
  const items = chosen.length > 0 ? chosen : key;
  const list = items.length > 0 ? `${distinct || !isGrouped ? 'distinct ' : ''}${items.join(', ')}` : '1 as one';
  return `select ${list}${selection.from()}${selection.where()}${selection.grouping()}`;
}

function readMatches(store: ModelStore, plan: Plan, wrap: (rows: string) => string): Promise<RawRow[]> {
  return SchemaView.run(store, async (view) => {
    const sources = new Sources(view);
    const selection = new Selection(sources, await placeMain(sources, plan));
    if (selection.isEmpty) return [];
    const statement = { sql: wrap(oneRowEach(selection)), expects: { tables: sources.tables } };
    return store.reader.read(statement, sources.bindings.values);
  });
}

/** Counts models, not joined rows, whatever the criteria's `limit` and `offset`. */
export async function countModels(store: ModelStore, plan: Plan): Promise<number> {
  const [row] = await readMatches(store, plan, (rows) => `select count(*) from (${rows}) as counted`);
  return Number(row?.[0] ?? 0);
}

export async function anyModel(store: ModelStore, plan: Plan): Promise<boolean> {
  return (await readMatches(store, plan, (rows) => `select 1 from (${rows} limit 1) as found`)).length > 0;
}
