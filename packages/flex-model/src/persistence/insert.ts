import type { Column, RawRow, Table } from '@medusa/storage';
import { MissingKeyError } from '../errors';
import { removeAttribute, writeAttribute } from '../model/attributes';
import type { ModelType } from '../model/model-type';
import { fieldFor, Shape } from '../model/shape';
import { peekExtra, setSnapshot, shapeOf } from '../model/state';
import type { Write } from './capture';
import { encoderFor } from './encode';
import type { Writing } from './writing';

// Reading an array at -1 is many times slower than this test.
const valueAt = ({ values }: Write, position: number): unknown => (position < 0 ? undefined : values[position]);

const valueOf = (write: Write, name: string): unknown => valueAt(write, write.names.indexOf(name));

const isFilledByDatabase = (column: Column): boolean => column.autoIncrement || column.hasDefault || column.generated;

/** A null key asks the database for one. Any other null is a value. */
const isGiven = (column: Column, value: unknown): boolean =>
  value !== undefined && !(value === null && column.autoIncrement);

export function checkKey(write: Write, key: readonly Column[]): void {
  for (const column of key) {
    if (isFilledByDatabase(column) || (valueOf(write, column.name) ?? null) !== null) continue;
    throw new MissingKeyError(
      `A new ${write.type.label} needs a value for its key "${column.name}", as the database makes none.`,
    );
  }
}

/** Rows that can share a statement: those that leave the same columns to the database. */
interface Batch {
  readonly writes: Write[];
  readonly omitted: readonly Column[];
}

function intoBatches(table: Table, writes: readonly Write[]): Batch[] {
  const filled = table.columns.filter(isFilledByDatabase);
  const batches: Batch[] = [];
  let [names, watched, positions]: [unknown, readonly Column[], number[]] = [undefined, [], []];
  let batch: Batch | undefined;
  for (const write of writes) {
    const isSameKind = write.conflictKey === batch?.writes[0]!.conflictKey;
    if (write.names !== names || !isSameKind) {
      // An upsert must not set a column to null only because another row has it.
      [names, watched] = [write.names, write.conflictKey ? table.columns : filled];
      positions = watched.map(({ name }) => write.names.indexOf(name));
    }
    let matched = 0;
    let fits = isSameKind && batch !== undefined;
    for (let index = 0; fits && index < watched.length; index++) {
      const column = watched[index]!;
      if (!isGiven(column, valueAt(write, positions[index]!))) fits = batch!.omitted[matched++] === column;
    }
    if (fits && matched === batch!.omitted.length) batch!.writes.push(write);
    else {
      const omitted = watched.filter((column, index) => !isGiven(column, valueAt(write, positions[index]!)));
      batches.push((batch = { writes: [write], omitted }));
    }
  }
  // Keys that the caller chose go first, so that the database does not hand one of them out.
  const needsKey = ({ omitted }: Batch) => Number(omitted.some(({ autoIncrement }) => autoIncrement));
  return batches.sort((a, b) => needsKey(a) - needsKey(b));
}

function columnsOf(writing: Writing, table: Table, type: ModelType, { writes, omitted }: Batch): Column[] {
  const columns = new Set<Column>();
  let [names, unseen]: [unknown, number[]] = [undefined, []];
  for (const write of writes) {
    if (write.names !== names) [names, unseen] = [write.names, [...write.names.keys()]];
    if (unseen.length === 0) continue;
    unseen = unseen.filter((index) => {
      if (write.values[index] === undefined) return true;
      columns.add(writing.column(table, write.names[index]!, type));
      return false;
    });
  }
  for (const column of omitted) columns.delete(column);
  return [...columns];
}

function encodeRows(writing: Writing, type: ModelType, columns: readonly Column[], writes: readonly Write[]): RawRow[] {
  const encoders = columns.map((column) => encoderFor(writing.store.storage.dialect, type, column));
  let [names, positions]: [unknown, number[]] = [undefined, []];
  return writes.map((write) => {
    if (write.names !== names) [names, positions] = [write.names, columns.map(({ name }) => write.names.indexOf(name))];
    return encoders.map((encode, index) => encode(valueAt(write, positions[index]!) ?? null));
  });
}

function rememberUndo(writing: Writing, writes: readonly Write[], returning: readonly Column[]): void {
  const shapes = writes.map(({ model }) => shapeOf(model));
  const revived = writes.flatMap(({ model }) => (peekExtra(model)?.deleted ? peekExtra(model)! : []));
  for (const extra of revived) extra.deleted = false;
  writing.journal.add(() => {
    for (const extra of revived) extra.deleted = true;
    writes.forEach((write, index) => {
      setSnapshot(write.model, shapes[index]!, undefined);
      for (const { name } of returning) {
        const before = valueOf(write, name);
        if (before === undefined) removeAttribute(write.model, name);
        else writeAttribute(write.model, name, before);
      }
    });
  });
}

async function insertBatch(writing: Writing, table: Table, type: ModelType, batch: Batch): Promise<void> {
  const { store } = writing;
  const { writes, omitted } = batch;
  const columns = columnsOf(writing, table, type, batch);
  const key = type.keyIn(table).map((name) => writing.column(table, name, type));
  if (!key.every(isFilledByDatabase)) for (const write of writes) checkKey(write, key);
  const rows = encodeRows(writing, type, columns, writes);

  const conflictKey = writes[0]!.conflictKey?.map((name) => writing.column(table, name, type));
  const isUpsert = conflictKey?.every((column) => columns.includes(column)) === true;
  const update = columns.filter((column) => !key.includes(column) && !conflictKey?.includes(column));
  // The row that an upsert meets has its own key, and values that the model lacks.
  const returning = isUpsert ? [...new Set([...key, ...omitted])] : omitted.filter(isFilledByDatabase);
  const onConflict = isUpsert ? { key: conflictKey, update } : undefined;
  const returned = await store.storage.insert(table, columns, rows, { returning, onConflict });

  const shapeFrom = (start: number, list: readonly Column[]) =>
    store.shape(type, table, JSON.stringify(['insert', start, ...list.map(({ name }) => name)]), () => {
      const fields = new Map(list.map((column, index) => [column, fieldFor(column, start + index)]));
      return new Shape(type, store.home, [...fields.values()], table);
    });
  const [whole, fromDatabase] = [shapeFrom(0, [...columns, ...returning]), shapeFrom(columns.length, returning)];
  rememberUndo(writing, writes, returning);
  writes.forEach(({ model }, index) => {
    // An array that grows is given spare room, which every model would then keep.
    const row = returning.length > 0 ? rows[index]!.concat(returned[index]!) : rows[index]!;
    fromDatabase.fill(model, row);
    setSnapshot(model, whole, row);
  });
}

/** Inserts new models of one type, in their order. */
export async function insertModels(writing: Writing, type: ModelType, writes: readonly Write[]): Promise<void> {
  const table = await writing.table(type.table, type);
  for (const batch of intoBatches(table, writes)) await insertBatch(writing, table, type, batch);
}
