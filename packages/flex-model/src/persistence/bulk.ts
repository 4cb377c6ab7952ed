import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import type { Column } from '@medusa/storage';
import { compileRaw, compileSum, isRaw } from '@medusa/storage/engine';
import { InvalidCriteriaError, MissingKeyError } from '../errors';
import type { Attributes } from '../model/face';
import type { ModelType } from '../model/model-type';
import { placeMain } from '../query/branch';
import { pageJoin } from '../query/paging';
import { planFind, type CriteriaList } from '../query/plan';
import { Selection } from '../query/selection';
import { Sources } from '../query/sources';
import { SchemaView, unknownField } from '../schema/schema-view';
import type { ModelStore } from '../store';
import { encoderFor } from './encode';

type SetList = (selection: Selection) => string;

/** Joins and limits have no common spelling in `update` and `delete`, so a subquery picks the keys. */
function whereKeyIn(selection: Selection): string {
  const { sources, root, key } = selection;
  const { limit, offset, isPaged } = root.plan.query;
  if (key.length === 0)
    throw new MissingKeyError(`A join or a limit needs a primary key in "${root.plan.type.table}".`);
  const names = key.map(({ name }) => sources.dialect.quote(name)).join(', ');
  const from = selection.from() + (isPaged ? pageJoin(selection, limit, offset) : '');
  const keys = `select distinct ${key.map(({ sql }) => sql).join(', ')}${from}${selection.where()}`;
  // MariaDB reads from the table that it is changing only through a derived table.
  return ` where (${names}) in (select ${names} from (${keys}) as chosen)`;
}

async function changeRows(store: ModelStore, type: ModelType, criteria: CriteriaList, set?: SetList): Promise<number> {
  if (criteria.some((it) => isPlainObject(it) && 'where' in it && it.where === undefined)) {
    throw new InvalidCriteriaError('where is undefined, which would match every row. Leave it out to mean that.');
  }
  const plan = await planFind(store, type, criteria);
  const { query } = plan;
  if (query.isGrouped) throw new InvalidCriteriaError('An update or a delete takes no group and no having.');
  const count = await SchemaView.run(store, async (view) => {
    const sources = new Sources(view);
    // MariaDB has no alias in `delete`, so `t` is written as the table's own name.
    const selection = new Selection(sources, await placeMain(sources, plan, type.table));
    if (selection.isEmpty) return 0;
    const { quotedName } = selection.root.source.table!;
    const head = set ? `update ${quotedName} set ${set(selection)}` : `delete from ${quotedName}`;
    const isSimple = plan.joined.length === 0 && query.joins.length === 0 && !query.isPaged;
    const sql = head + (isSimple ? selection.where() : whereKeyIn(selection));
    return store.storage.write({ sql, expects: { tables: sources.tables } }, sources.bindings.values);
  });
  await store.wrote([type.table]);
  return count;
}

function setList(values: Attributes, write: (column: Column, value: unknown, selection: Selection) => string): SetList {
  const entries = isPlainObject(values) ? Object.entries(values).filter(([, value]) => value !== undefined) : [];
  if (entries.length === 0)
    throw new InvalidArgumentError(`Expected attributes to write, got ${describeValue(values)}.`);
  return (selection) =>
    entries
      .map(([name, value]) => {
        const { table, type } = selection.root.source;
        const column = selection.sources.view.column(table, name, type);
        if (!column) throw unknownField(table!, name, type.face.wayOut);
        return `${column.quotedName} = ${write(column, value, selection)}`;
      })
      .join(', ');
}

/** One statement, with no hooks. A value may be `db.raw(…)`. Gives the number of rows matched. */
export async function updateAll(store: ModelStore, type: ModelType, values: Attributes, criteria: CriteriaList) {
  const set = setList(values, (column, value, { sources, root }) =>
    isRaw(value)
      ? `(${compileRaw(value.sql, value.params, sources.context(root, 'call'))})`
      : sources.bindings.bind(encoderFor(sources.dialect, type, column)(value)),
  );
  return changeRows(store, type, criteria, set);
}

function canAdd({ kind }: Column, step: unknown): step is number | bigint {
  if (kind === 'real' || kind === 'decimal') return Number.isFinite(step);
  return (kind === 'integer' || kind === 'bigint') && (typeof step === 'bigint' || Number.isSafeInteger(step));
}

/** Adds to numbers in the database itself, so that no concurrent step is lost. Null counts as 0. */
export async function updateCounters(store: ModelStore, type: ModelType, steps: Attributes, criteria: CriteriaList) {
  const set = setList(steps, (column, step, { sources }) => {
    if (!canAdd(column, step)) {
      throw new InvalidArgumentError(
        `Cannot add ${describeValue(step)} to the ${column.kind} column "${column.name}".`,
      );
    }
    return compileSum(column, step, sources);
  });
  return changeRows(store, type, criteria, set);
}

/** One statement, with no hooks. Gives the number of rows deleted. */
export function deleteAll(store: ModelStore, type: ModelType, criteria: CriteriaList): Promise<number> {
  return changeRows(store, type, criteria);
}
