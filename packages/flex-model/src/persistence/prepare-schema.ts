import type { ModelType } from '../model/model-type';
import { typeOf } from '../model/state';
import { referencedColumns, type Hop } from '../relations/path';
import { growTables, planGrowth, type TableNeed } from '../schema/grow';
import type { ModelStore } from '../store';
import type { Capture, Write } from './capture';
import type { RelationChange } from './relation-change';
import { TableSurvey } from './survey';

class Surveys {
  readonly all = new Map<string, TableSurvey>();

  constructor(private readonly store: ModelStore) {}

  async open(name: string, keyOf: ModelType | readonly string[]): Promise<TableSurvey> {
    const table = this.all.has(name) ? undefined : await this.store.storage.schema.table(name);
    const key = 'keyIn' in keyOf ? keyOf.keyIn(table) : (table?.primaryKey ?? keyOf);
    if (!this.all.has(name)) this.all.set(name, new TableSurvey(name, table, key));
    return this.all.get(name)!;
  }

  async addLinks({ owner, added, hops }: RelationChange, capture: Capture): Promise<void> {
    const [link, end] = hops as [Hop, Hop];
    const names = [...link.to, ...end.from];
    const survey = await this.open(link.tableName, names);
    const ownerKey = link.from.map((name) => capture.sample(owner, name));
    for (const model of added)
      survey.addValues(names, [...ownerKey, ...end.to.map((name) => capture.sample(model, name))]);
    survey.addIndex({ columns: link.to, references: { table: typeOf(owner).table, columns: link.from } });
    survey.addIndex({ columns: end.from, references: { table: end.tableName, columns: end.to } });
  }

  /** A foreign key that the class declares is indexed even when it was set by hand. */
  async addDeclaredKeys(survey: TableSurvey, type: ModelType): Promise<void> {
    for (const relation of type.relations.values()) {
      const isRecorded = survey.table?.foreignKeys.some(({ columns }) => columns[0] === relation.columns[0]);
      if (!relation.holdsKey || isRecorded) continue;
      const { target, columns } = relation;
      const parent = await this.store.storage.schema.table(target.table);
      // Until the parent's table is made, nothing says what its key will be.
      if (!parent && !this.all.has(target.table)) continue;
      const referenced = referencedColumns(relation, survey.table, target, parent);
      survey.addIndex({ columns, references: { table: target.table, columns: referenced } });
    }
  }
}

/** Grows the fluid schema until it holds the writes. It runs before the transaction, which MariaDB would commit. */
export async function prepareSchema(
  store: ModelStore,
  writes: readonly Write[],
  changes: readonly RelationChange[],
  capture: Capture,
): Promise<void> {
  const { storage } = store;
  const surveys = new Surveys(store);
  for (const write of writes) {
    const { type } = write;
    (surveys.all.get(type.table) ?? (await surveys.open(type.table, type))).addWrite(write);
  }
  const indexed = new Set<readonly Hop[]>();
  for (const change of changes) {
    const { owner, related, hops, added } = change;
    if (added.length === 0 || indexed.has(hops)) continue;
    if (hops.length > 1) {
      await surveys.addLinks(change, capture);
      continue;
    }
    const [{ tableName, from, to }] = hops as [Hop];
    const sides = [
      { table: typeOf(owner).table, columns: from },
      { table: tableName, columns: to },
    ];
    const [holder, references] = related.relation.holdsKey ? sides : sides.reverse();
    surveys.all.get(holder!.table)?.addIndex({ columns: holder!.columns, references: references! });
    indexed.add(hops);
  }
  for (const survey of surveys.all.values())
    for (const type of survey.types) await surveys.addDeclaredKeys(survey, type);

  const needs: TableNeed[] = [];
  for (const survey of surveys.all.values()) {
    // An index can wait for a save that is allowed to make it.
    const need = survey.need(storage.schema.canChange);
    if (planGrowth(need, survey.table).length > 0) needs.push(need);
  }
  if (needs.length === 0) return;
  for (const survey of surveys.all.values()) survey.rehearse(storage.dialect, survey.need(true));
  await growTables(storage, needs);
}
