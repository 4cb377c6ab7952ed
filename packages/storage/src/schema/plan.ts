import { createHash } from 'node:crypto';
import { describeValue } from '@medusa/core-object';
import type { Column, ColumnKind, SchemaChange, Table } from '../api/schema';
import type { Backend } from '../dialects/backend';
import { SchemaChangeError } from '../errors';
import { draftColumn } from './column';
import { checkNewName } from './definition';
import { referenceTag } from './tags';

const MAX_COLUMNS = 1000;
const MAX_KEY_COLUMNS = 16;

export interface NewIndex {
  name: string;
  columns: Column[];
  unique: boolean;
  comment?: string;
}

/** A change that has been checked, in the form that a dialect applies. */
export type Step = { table: string } & (
  | { type: 'create'; columns: Column[]; primaryKey: Column[]; unique: NewIndex[] }
  | { type: 'add'; columns: Column[] }
  | { type: 'widen'; from: Column; to: Column }
  | { type: 'index'; index: NewIndex }
  | { type: 'drop' }
);

/** A table as it will be once the earlier steps have run. */
interface Draft {
  columns: Map<string, Column>;
  foldedNames: Set<string>;
  indexed: Set<string>;
  indexNames: Set<string>;
}

type Change<T> = Extract<SchemaChange, { type: T }>;

function refuse(message: string): never {
  throw new SchemaChangeError(message);
}

function canWiden(from: ColumnKind, to: ColumnKind): boolean {
  if (from === 'null' || to === 'json') return true;
  return to === 'text' ? from !== 'binary' && from !== 'json' : from === 'integer' && to === 'real';
}

function draftOf({ columns = [], primaryKey = [], indexes = [] }: Partial<Table>): Draft {
  return {
    columns: new Map(columns.map((column) => [column.name, column])),
    foldedNames: new Set(columns.map((column) => column.name.toLowerCase())),
    indexed: new Set([...primaryKey, ...indexes.flatMap((index) => index.columns)]),
    indexNames: new Set(indexes.map((index) => index.name)),
  };
}

/** Checks every change against the tables as they will then be. It throws before anything has changed. */
export async function planSteps(
  backend: Backend,
  changes: readonly SchemaChange[],
  load: (name: string) => Promise<Table | undefined>,
): Promise<Step[]> {
  const drafts = new Map<string, Draft | undefined>();
  const steps: Step[] = [];
  for (const change of changes) {
    const { table } = change;
    if (change.type === 'createTable') checkNewName(backend, table, 'table');
    if (!drafts.has(table)) drafts.set(table, await load(table).then((found) => found && draftOf(found)));
    const draft = drafts.get(table);
    if (change.type === 'createTable') {
      if (draft) refuse(`Cannot create table "${table}": it already exists.`);
      const made = draftOf({});
      steps.push(create(backend, made, change));
      drafts.set(table, made);
    } else if (change.type === 'dropTable') {
      if (draft) steps.push({ type: 'drop', table });
      drafts.set(table, undefined);
    } else {
      alter(backend, draft ?? refuse(`Cannot change table "${table}": it does not exist.`), change, steps);
    }
  }
  return steps;
}

function create(backend: Backend, draft: Draft, { table, ...change }: Change<'createTable'>): Step {
  if (change.columns.length === 0) refuse(`Cannot create table "${table}" with no columns.`);
  const automatic = change.columns.filter((column) => column.autoIncrement).map((column) => column.name);
  const key = change.primaryKey?.length ? change.primaryKey : automatic;
  if (automatic.length > 0 && (automatic.length > 1 || key.length > 1 || key[0] !== automatic[0])) {
    refuse(`The auto-increment column of "${table}" must be its whole primary key.`);
  }
  const columns = change.columns.map((column) =>
    admit(
      draft,
      table,
      draftColumn(backend, table, key.includes(column.name) ? { ...column, nullable: false } : column),
    ),
  );
  const primaryKey = key.length > 0 ? keyColumns(draft, table, key) : [];
  const unique = (change.unique ?? []).flatMap((names) => index(draft, { table, columns: names, unique: true }));
  return { type: 'create', table, columns, primaryKey, unique };
}

function alter(
  backend: Backend,
  draft: Draft,
  change: Change<'addColumn' | 'widenColumn' | 'addIndex'>,
  steps: Step[],
): void {
  const { table } = change;
  switch (change.type) {
    case 'addColumn': {
      const column = admit(draft, table, draftColumn(backend, table, change.column));
      if (!column.nullable && !column.hasDefault) {
        refuse(`Cannot add column "${column.name}" to "${table}": it must be nullable or have a default.`);
      }
      const last = steps.at(-1);
      if (last?.type === 'add' && last.table === table) last.columns.push(column);
      else steps.push({ type: 'add', table, columns: [column] });
      return;
    }
    case 'widenColumn':
      steps.push(...widen(backend, draft, change));
      return;
    case 'addIndex':
      for (const made of index(draft, change)) steps.push({ type: 'index', table, index: made });
      return;
    default:
      refuse(`Unknown schema change ${describeValue((change as SchemaChange).type)}.`);
  }
}

function admit(draft: Draft, table: string, column: Column): Column {
  if (draft.foldedNames.has(column.name.toLowerCase())) {
    refuse(`Table "${table}" already has a column named "${column.name}". Names must differ in more than case.`);
  }
  if (draft.columns.size >= MAX_COLUMNS) {
    refuse(`Table "${table}" cannot have more than ${MAX_COLUMNS} columns. Keep some fields together in one object.`);
  }
  draft.columns.set(column.name, column);
  draft.foldedNames.add(column.name.toLowerCase());
  return column;
}

function columnOf(draft: Draft, table: string, name: string): Column {
  return draft.columns.get(name) ?? refuse(`Table "${table}" has no column ${describeValue(name)}.`);
}

function widen(backend: Backend, draft: Draft, { table, column: name, kind }: Change<'widenColumn'>): Step[] {
  const from = columnOf(draft, table, name);
  if (from.kind === kind) return [];
  const subject = `Cannot change column "${name}" of "${table}" from ${from.kind} to ${kind}`;
  if (from.autoIncrement) refuse(`${subject}: it is an auto-increment key.`);
  if (!from.managed) refuse(`${subject}: Medusa did not make it. Change it in a migration.`);
  if (!canWiden(from.kind, kind)) refuse(`${subject}: columns only widen.`);
  if (kind === 'json' && draft.indexed.has(name)) refuse(`${subject}: it is part of a key or an index.`);
  const to = draftColumn(backend, table, { name, kind, nullable: from.nullable, default: from.defaultValue });
  draft.columns.set(name, to);
  return [{ type: 'widen', table, from, to }];
}

function keyColumns(draft: Draft, table: string, names: readonly string[]): Column[] {
  if (names.length === 0 || names.length > MAX_KEY_COLUMNS || new Set(names).size < names.length) {
    refuse(`A key of "${table}" takes 1 to ${MAX_KEY_COLUMNS} different columns, got ${describeValue(names)}.`);
  }
  return names.map((name) => {
    const column = columnOf(draft, table, name);
    if (column.kind === 'json') refuse(`Column "${name}" of "${table}" holds JSON, which cannot be indexed.`);
    draft.indexed.add(name);
    return column;
  });
}

/** Gives nothing when the same index has been made before. */
function index(
  draft: Draft,
  { table, columns, unique = false, references }: Omit<Change<'addIndex'>, 'type'>,
): NewIndex[] {
  if (references && references.columns.length !== columns.length) {
    refuse(`An index of "${table}" on ${columns.length} columns cannot refer to ${references.columns.length}.`);
  }
  const comment = references && referenceTag(references);
  const hash = createHash('sha256')
    .update(JSON.stringify([table, columns, unique, comment]))
    .digest('hex');
  const name = `${unique ? 'uq' : 'ix'}_${[table, ...columns].join('_').replace(/\W/g, '').slice(0, 48)}_${hash.slice(0, 8)}`;
  if (draft.indexNames.has(name)) return [];
  draft.indexNames.add(name);
  return [{ name, columns: keyColumns(draft, table, columns), unique, comment }];
}
