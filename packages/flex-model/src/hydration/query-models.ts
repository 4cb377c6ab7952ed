import type { Params, Table } from '@medusa/storage';
import { Bindings, compileRaw } from '@medusa/storage/engine';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { typeOf } from '../model/state';
import { ownerOfType } from '../relations/lookup';
import { SchemaView } from '../schema/schema-view';
import type { ModelStore } from '../store';
import type { Claim } from './claims';
import { claimLabels, hydrateGraphs } from './hydrate';
import { fullLabel } from './labels';

const typesOf = ({ owner, children }: Claim): ModelType[] => [owner.type, ...[...children.values()].flatMap(typesOf)];

/** Runs the caller's SQL and builds graphs from its rows. Fields come back with the types that their columns record. */
export async function queryModels(
  store: ModelStore,
  type: ModelType,
  sql: string,
  params: Params | undefined,
  alias?: string,
): Promise<Model[]> {
  const { dialect, schema } = store.storage;
  const bindings = new Bindings(dialect);
  const text = compileRaw(sql, params, { dialect, bindings, resolve: ({ name }) => ({ sql: dialect.quote(name) }) });
  const tables = new Map<string, Table | undefined>();
  const { columns, rows, decoders } = await SchemaView.run(store, async (view) => {
    const table = await view.table(type.table, type);
    return store.reader.readNamed({ sql: text, expects: table && { tables: [table] } }, bindings.values);
  });
  const labels = columns.map(fullLabel);
  const root = claimLabels(ownerOfType(type), labels, { alias });
  for (const { table } of typesOf(root)) tables.set(table, await schema.table(table));

  const tableOf = ({ table }: ModelType) => tables.get(table);
  const levels = hydrateGraphs(root, { labels, rows, store, tableOf, decoderAt: (position) => decoders[position] });
  for (const models of levels) if (models[0]) await typeOf(models[0]).face.afterFind?.(models);
  return levels.at(-1)!;
}
