import type { ColumnDefinition, SchemaChange } from '@medusa/storage';
import { encodeJson } from '@medusa/storage/engine';
import { list, quote } from '../../output/words';
import { changesOf, compareKeys } from './compare-keys';
import type { LiveTable } from './read-schema';
import {
  indexId,
  referencesOf,
  sameList,
  uniqueKeysOf,
  type FrozenColumn,
  type FrozenIndex,
  type FrozenTable,
} from './snapshot';

export interface Difference {
  /** How the database differs from what was frozen. */
  text: string;
  /** What a migration does about it. Left out when only a person can say. */
  changes?: SchemaChange[];
}

/** The characters that MariaDB shares out between the text columns of a key, and the part another column takes. */
const KEY_CHARACTERS = 768;
const FIXED_CHARACTERS = 8;

const definitionOf = ({ traits, nullable, ...rest }: FrozenColumn): ColumnDefinition => ({
  ...rest,
  ...(!nullable && !rest.autoIncrement && { nullable }),
});

const addIndex = (table: string, { onDelete, ...index }: FrozenIndex): SchemaChange => ({
  type: 'addIndex',
  table,
  ...index,
});

export function creationOf({ name: table, columns, primaryKey, indexes }: FrozenTable): SchemaChange[] {
  return [
    { type: 'createTable', table, columns: columns.map(definitionOf), ...(primaryKey.length > 0 && { primaryKey }) },
    ...indexes.map((index) => addIndex(table, index)),
  ];
}

function describeColumn({ kind, length, precision, scale, nullable, autoIncrement, ...rest }: FrozenColumn): string {
  const size = length ?? (precision && `${precision},${scale}`);
  const fallback = rest.default !== undefined && `default ${encodeJson(rest.default)}`;
  const words = [
    size ? `${kind}(${size})` : kind,
    !nullable && 'not null',
    autoIncrement && 'auto-increment',
    fallback,
  ];
  return words.filter(Boolean).join(' ');
}

function describeIndex({ columns, unique, references }: FrozenIndex): string {
  if (references) return `reference from ${list(columns)} to ${quote(references.table)}`;
  return `${unique ? 'unique index' : 'index'} on ${list(columns)}`;
}

/** Whether the column is shorter than it was made only because a key has no room for more. */
function isCutToFitKey(table: FrozenTable, was: FrozenColumn, { name, length }: FrozenColumn): boolean {
  if (length === undefined || length > Math.min(KEY_CHARACTERS, was.length ?? Infinity)) return false;
  const least = (key: readonly string[]): number => Math.floor(KEY_CHARACTERS / key.length) - FIXED_CHARACTERS;
  const keys = [...uniqueKeysOf(table), ...referencesOf(table).map(({ columns }) => columns)];
  return keys.some((key) => key.includes(name) && length >= least(key));
}

function widens(was: FrozenColumn, now: FrozenColumn): boolean {
  const { kind } = was;
  const isWider =
    kind === 'null' ||
    now.kind === 'json' ||
    (now.kind === 'text' ? kind !== 'binary' && kind !== 'json' : kind === 'integer' && now.kind === 'real');
  // Widening sets no size but a decimal's usual one, and carries the default over in its new form.
  const isPlain = now.kind === 'decimal' ? now.precision === 18 && now.scale === 2 : now.length === undefined;
  const keepsRest = was.nullable === now.nullable && (was.default === undefined) === (now.default === undefined);
  return kind !== now.kind && isWider && isPlain && keepsRest && !was.autoIncrement && !now.autoIncrement;
}

function compareColumn(table: LiveTable, was: FrozenColumn, live: FrozenColumn, found: Difference[]): FrozenColumn {
  const { name } = was;
  const now = { ...live };
  if (isCutToFitKey(table, was, live)) now.length = was.length;
  // A migrated database no longer shows what the column was made from.
  if (table.managed.has(name) && was.kind === now.kind) now.traits = was.traits;
  const [before, after] = [describeColumn(was), describeColumn(now)];
  if (before === after) return { ...was, traits: now.traits };
  found.push({
    text: `${quote(table.name)}: column ${quote(name)} is ${after}, and was frozen as ${before}`,
    ...(widens(was, now) && { changes: [{ type: 'widenColumn', table: table.name, column: name, kind: now.kind }] }),
  });
  return now;
}

function compareTable(was: FrozenTable, now: LiveTable, found: Difference[]): FrozenTable {
  const { name: table, primaryKey } = now;
  const report = (text: string, ...changes: SchemaChange[]): void => {
    found.push({ text: `${quote(table)}: ${text}`, ...(changes.length > 0 && { changes }) });
  };
  if (!sameList(was.primaryKey, primaryKey)) {
    report(`the primary key is ${list(primaryKey) || 'none'}, and was frozen as ${list(was.primaryKey) || 'none'}`);
  }

  const unmatched = new Map(now.columns.map((column) => [column.name, column]));
  const columns: FrozenColumn[] = [];
  for (const column of was.columns) {
    const live = unmatched.get(column.name);
    if (live) columns.push(compareColumn(now, column, live, found));
    else report(`column ${quote(column.name)} is missing from the database`);
    unmatched.delete(column.name);
  }
  for (const column of unmatched.values()) {
    const text = `column ${quote(column.name)} (${describeColumn(column)}) is new`;
    if (!column.nullable && column.default === undefined) report(`${text}, and existing rows need a value for it`);
    else report(text, { type: 'addColumn', table, column: definitionOf(column) });
    columns.push(column);
  }

  const [before, after] = [new Set(was.indexes.map(indexId)), new Set(now.indexes.map(indexId))];
  const added = now.indexes.filter((index) => !before.has(indexId(index)));
  for (const index of was.indexes.filter((it) => !after.has(indexId(it)))) {
    // A plain index is not listed once a reference has its columns.
    const isCovered =
      !index.unique && !index.references && added.some((it) => it.references && sameList(it.columns, index.columns));
    if (!isCovered) report(`the ${describeIndex(index)} is missing from the database`);
  }
  for (const index of added) report(`the ${describeIndex(index)} is new`, addIndex(table, index));
  const kept = was.indexes.flatMap((index) => now.indexes.find((it) => indexId(it) === indexId(index)) ?? []);
  return { name: table, columns, primaryKey, indexes: [...kept, ...added] };
}

/**
 * What differs, and the schema to freeze next. That keeps the frozen order, with new things last, so that it does not
 * depend on which database was read.
 */
export function compare(
  frozen: readonly FrozenTable[],
  live: readonly LiveTable[],
  keysReleased: boolean,
): { differences: Difference[]; tables: FrozenTable[] } {
  const differences: Difference[] = [];
  const tables: FrozenTable[] = [];
  const unmatched = new Map(live.map((table) => [table.name, table]));
  for (const was of frozen) {
    const now = unmatched.get(was.name);
    if (now) tables.push(compareTable(was, now, differences));
    else differences.push({ text: `table ${quote(was.name)} is missing from the database` });
    unmatched.delete(was.name);
  }
  for (const { managed, ...table } of unmatched.values()) {
    differences.push({ text: `table ${quote(table.name)} is new`, changes: creationOf(table) });
    tables.push(table);
  }
  differences.push(...compareKeys(frozen, tables, changesOf(differences), keysReleased));
  return { differences, tables };
}
