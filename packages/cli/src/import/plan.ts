import type { ColumnDefinition, Storage, Table } from '@medusa/storage';
import { InputError, describePlace } from '../errors';
import { argument, quote } from '../output/words';
import type { Dataset } from '../survey/dataset';
import { converter } from '../values/convert';
import { fold, matchName } from '../values/names';
import { chooseKey } from './choose-key';
import { checkOptionsUsed, listFeeds } from './feeds';
import { neededColumn } from './kinds';
import { fitName } from './naming';
import type { Feed, ImportOptions, Source, TablePlan } from './types';

type Notice = (message: string) => void;

interface Target {
  table: string;
  existing: Table | undefined;
  datasets: Dataset[];
}

/** The columns to make or widen, and how the given feeds reach theirs. */
function settle(
  { existing, datasets }: Target,
  feeds: readonly Feed[],
): { columns: ColumnDefinition[]; sources: Source[] } {
  const needed = new Map<string, ColumnDefinition | undefined>();
  for (const name of new Set(feeds.map((feed) => feed.column))) {
    const own = feeds.filter((feed) => feed.column === name);
    needed.set(name, neededColumn(name, own, existing));
  }
  const sources = datasets.map((dataset) => ({
    dataset,
    mappings: feeds
      .filter((feed) => feed.dataset === dataset)
      .map(({ field, column, spelling }) => {
        const kind = (needed.get(column) ?? existing?.column(column))?.kind ?? 'text';
        return { field, column, convert: converter(kind, spelling) };
      }),
  }));
  return { columns: [...needed.values()].filter((column) => column !== undefined), sources };
}

function planTable(target: Target, feeds: Feed[], upsert: boolean, notice: Notice): TablePlan {
  const { table, existing } = target;
  const sourcesFor = (names: readonly string[]): Source[] =>
    settle(
      target,
      feeds.filter((feed) => names.includes(feed.column)),
    ).sources;
  const key = chooseKey({ table, existing, feeds, upsert, sourcesFor, notice });
  const { columns, sources } = settle(target, feeds);

  for (const { dataset, doubt, column, kind } of feeds) {
    if (!doubt) continue;
    const place = { file: dataset.file, line: doubt.line };
    const before = existing?.column(column)?.kind ?? 'null';
    const after = columns.find(({ name }) => name === column)?.kind ?? before;
    // Widening cannot be undone, so it never rests on a doubt.
    if (before !== 'null' && after !== before && after === kind) {
      const way = `--type ${argument(`${column}=${kind}`)} widens it`;
      throw new InputError(place, `${doubt.message} The table has it as ${before}; ${way}.`);
    }
    if (after === kind) notice(`${describePlace(place)}: ${doubt.message}`);
  }
  for (const { name, kind } of columns) {
    const before = existing?.column(name)?.kind ?? 'null';
    if (before !== 'null') notice(`Column ${quote(name)} of ${quote(table)} is widened from ${before} to ${kind}.`);
  }

  if (!existing) {
    if (key.length === 0) columns.unshift({ name: 'id', kind: 'integer', autoIncrement: true });
    for (const column of columns.filter(({ name }) => key.includes(name))) {
      // A key of a file without rows has shown no kind.
      if (column.kind === 'null') column.kind = fold(column.name) === 'id' ? 'integer' : 'text';
      column.autoIncrement = key.length === 1 && column.kind === 'integer';
    }
  }
  const primaryKey = existing?.primaryKey ?? (key.length > 0 ? key : ['id']);
  return { table, existing, primaryKey, columns, key, sources };
}

async function findTargets(storage: Storage, datasets: readonly Dataset[], notice: Notice): Promise<Target[]> {
  const names = await storage.schema.tableNames();
  const targets = new Map<string, Target>();
  for (const dataset of datasets) {
    const wanted = names.includes(dataset.table) ? dataset.table : fitName(storage.dialect, dataset.table || 'table');
    if (wanted !== dataset.table) notice(`${quote(dataset.table)} cannot name a table, so ${quote(wanted)} is used.`);
    const table = matchName(wanted, names) ?? matchName(wanted, [...targets.keys()]) ?? wanted;
    const target = targets.get(table) ?? { table, existing: await storage.schema.refresh(table), datasets: [] };
    target.datasets.push(dataset);
    targets.set(table, target);
  }
  return [...targets.values()];
}

/** Decides each table's name, columns and key. It changes nothing. */
export async function planImport(
  storage: Storage,
  datasets: readonly Dataset[],
  options: ImportOptions,
  notice: Notice,
): Promise<TablePlan[]> {
  const context = { dialect: storage.dialect, options, notice, used: new Set<string>() };
  const targets = await findTargets(storage, datasets, notice);
  const fed = targets.map((target) => ({ target, feeds: listFeeds(target.datasets, target.existing, context) }));
  checkOptionsUsed(options, context.used, datasets);
  return referencedFirst(fed.map(({ target, feeds }) => planTable(target, feeds, options.upsert === true, notice)));
}

/** Rows that others refer to by a foreign key must be stored before them. */
function referencedFirst(plans: readonly TablePlan[]): TablePlan[] {
  const unvisited = new Map(plans.map((plan) => [plan.table, plan]));
  const visit = (table: string): TablePlan[] => {
    const plan = unvisited.get(table);
    if (!plan) return [];
    unvisited.delete(table);
    return [...(plan.existing?.foreignKeys ?? []).flatMap((key) => visit(key.table)), plan];
  };
  return plans.flatMap((plan) => visit(plan.table));
}
