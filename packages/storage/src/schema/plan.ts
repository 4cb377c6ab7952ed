import { describeValue } from '@medusa/core-object';
import type { Column, ColumnKind, IndexDefinition, SchemaChange, Table } from '../api/schema';
import type { Session } from '../connection/session';
import type { Backend } from '../dialects/backend';
import { draftColumn } from './column';
import { checkNewName } from './definition';
import { DraftTable, refuse } from './draft-table';
import { Drafts } from './drafts';
import { addForeignKey, dropForeignKey, refuseOrphans, type KeyStep } from './foreign-keys';
import { sameSet } from './links';
import { indexName } from './names';
import { referenceTag } from './tags';

export interface NewIndex {
  name: string;
  columns: Column[];
  unique: boolean;
  comment?: string;
}

/** A change that has been checked, in the form that a dialect applies. */
export type Step = KeyStep | TableStep;

export type TableStep = { table: string } & (
  | { type: 'create'; columns: Column[]; primaryKey: Column[]; unique: NewIndex[] }
  | { type: 'add'; columns: Column[] }
  | { type: 'widen'; from: Column; to: Column }
  | { type: 'index'; index: NewIndex }
  | { type: 'dropIndex'; name: string }
  | { type: 'dropColumn'; name: string }
  | { type: 'drop' }
);

type Change<T> = Extract<SchemaChange, { type: T }>;

function canWiden(from: ColumnKind, to: ColumnKind): boolean {
  if (from === 'null' || to === 'json') return true;
  return to === 'text' ? from !== 'binary' && from !== 'json' : from === 'integer' && to === 'real';
}

/** Checks every change against the tables as they will then be. It throws before anything has changed. */
export async function planSteps(
  backend: Backend,
  session: Session,
  changes: readonly SchemaChange[],
  load: (name: string) => Promise<Table | undefined>,
): Promise<Step[]> {
  const drafts = new Drafts(backend, session, load);
  const steps: Step[] = [];
  for (const change of changes) {
    const { table } = change;
    if (change.type === 'createTable') checkNewName(backend, table, 'table');
    const draft = await drafts.find(table);
    if (change.type === 'createTable') {
      if (draft) refuse(`Cannot create table "${table}": it already exists.`);
      const made = new DraftTable(table);
      steps.push(create(backend, made, change));
      drafts.set(table, made);
    } else if (change.type === 'dropTable') {
      if (!draft) continue;
      // SQLite would go ahead, and cascade the deletion of every row.
      await drafts.refuseIfReferred(table, `Cannot drop table "${table}"`, (_, holder) => holder !== table);
      steps.push({ type: 'drop', table });
      drafts.set(table, undefined);
    } else if (change.type === 'dropForeignKey') {
      steps.push(...dropForeignKey(draft, change));
    } else {
      await alter(drafts, draft ?? refuse(`Cannot change table "${table}": it does not exist.`), change, steps);
    }
  }
  return steps;
}

export async function applySteps(backend: Backend, session: Session, steps: readonly Step[]): Promise<void> {
  for (const step of steps) {
    if (step.type === 'foreignKey' && !step.rowsChecked) await refuseOrphans(backend, session, step.table, step.key);
    await backend.apply(session, step);
  }
}

function create(backend: Backend, draft: DraftTable, { table, ...change }: Change<'createTable'>): Step {
  if (change.columns.length === 0) refuse(`Cannot create table "${table}" with no columns.`);
  const automatic = change.columns.filter((column) => column.autoIncrement).map((column) => column.name);
  const key = change.primaryKey?.length ? change.primaryKey : automatic;
  if (automatic.length > 0 && (automatic.length > 1 || key.length > 1 || key[0] !== automatic[0])) {
    refuse(`The auto-increment column of "${table}" must be its whole primary key.`);
  }
  const columns = change.columns.map((column) =>
    draft.add(draftColumn(backend, table, key.includes(column.name) ? { ...column, nullable: false } : column)),
  );
  const primaryKey = key.length > 0 ? draft.keyColumns(key) : [];
  draft.primaryKey = key;
  const unique = (change.unique ?? []).flatMap((names) => index(draft, { table, columns: names, unique: true }));
  return { type: 'create', table, columns, primaryKey, unique };
}

async function alter(
  drafts: Drafts,
  draft: DraftTable,
  change: Exclude<SchemaChange, Change<'createTable' | 'dropTable' | 'dropForeignKey'>>,
  steps: Step[],
): Promise<void> {
  const { table } = change;
  switch (change.type) {
    case 'addColumn': {
      const column = draft.add(draftColumn(drafts.backend, table, change.column));
      if (!column.nullable && !column.hasDefault) {
        refuse(`Cannot add column "${column.name}" to "${table}": it must be nullable or have a default.`);
      }
      const last = steps.at(-1);
      if (last?.type === 'add' && last.table === table) last.columns.push(column);
      else steps.push({ type: 'add', table, columns: [column] });
      return;
    }
    case 'widenColumn':
      steps.push(...(await widen(drafts, draft, change)));
      return;
    case 'addIndex':
      for (const made of index(draft, change)) steps.push({ type: 'index', table, index: made });
      return;
    case 'dropIndex':
      steps.push(...(await dropIndex(drafts, draft, change)));
      return;
    case 'addForeignKey':
      steps.push(...(await addForeignKey(drafts, draft, change)));
      return;
    case 'dropColumn':
      if (draft.remove(change.column)) steps.push({ type: 'dropColumn', table, name: change.column });
      return;
    default:
      refuse(`Unknown schema change ${describeValue((change as SchemaChange).type)}.`);
  }
}

async function widen(drafts: Drafts, draft: DraftTable, change: Change<'widenColumn'>): Promise<Step[]> {
  const { table, column: name, kind } = change;
  const from = draft.column(name);
  if (from.kind === kind) return [];
  const subject = `Cannot change column "${name}" of "${table}" from ${from.kind} to ${kind}`;
  if (from.autoIncrement) refuse(`${subject}: it is an auto-increment key.`);
  if (!from.managed) refuse(`${subject}: Medusa did not make it. Change it in a migration.`);
  if (!canWiden(from.kind, kind)) refuse(`${subject}: columns only widen.`);
  if (kind === 'json' && draft.isIndexed(name)) refuse(`${subject}: it is part of a key or an index.`);
  if (draft.foreignKeys.some((key) => key.columns.includes(name))) {
    refuse(`${subject}: it is part of a foreign key. Drop that key first.`);
  }
  if (draft.isIndexed(name))
    await drafts.refuseIfReferred(table, subject, (key) => key.referencedColumns.includes(name));
  const to = draft.put(
    draftColumn(drafts.backend, table, { name, kind, nullable: from.nullable, default: from.defaultValue }),
  );
  return [{ type: 'widen', table, from, to }];
}

async function dropIndex(drafts: Drafts, draft: DraftTable, change: IndexDefinition): Promise<Step[]> {
  const { table, columns, unique } = change;
  const name = indexName(change);
  if (!draft.indexes.delete(name)) return [];
  if (unique && !draft.uniqueKeys.some((key) => sameSet(key, columns))) {
    const subject = `Cannot drop the unique index of "${table}" on ${describeValue(columns)}`;
    await drafts.refuseIfReferred(table, subject, (key) => sameSet(key.referencedColumns, columns));
  }
  return [{ type: 'dropIndex', table, name }];
}

/** Gives nothing when the same index has been made before. */
function index(draft: DraftTable, fields: IndexDefinition): NewIndex[] {
  const { table, columns, unique = false, references } = fields;
  if (references && references.columns.length !== columns.length) {
    refuse(`An index of "${table}" on ${columns.length} columns cannot refer to ${references.columns.length}.`);
  }
  const name = indexName(fields);
  if (draft.indexes.has(name)) return [];
  draft.indexes.set(name, { columns, unique });
  return [{ name, columns: draft.keyColumns(columns), unique, comment: references && referenceTag(references) }];
}
