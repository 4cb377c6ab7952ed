import { describeValue } from '@medusa/core-object';
import { db, type Conditional, type Table } from '@medusa/storage';
import { StaleModelError } from '../errors';
import type { AttributeList } from '../model/attributes';
import type { Model } from '../model/model';
import { rowOf, setSnapshot, shapeOf, typeOf } from '../model/state';
import { encoderFor } from './encode';
import { matchAll, storedKey, type Assignment, type Writing } from './writing';

/** Matches the model's own row, as long as that passes its face's guard. */
export function ownRow(model: Model, table: Table, guard = typeOf(model).face.guard?.(model)): Conditional {
  const key = matchAll(typeOf(model).keyIn(table), storedKey(model, table));
  return guard ? db.and(key, matchAll(Object.keys(guard), Object.values(guard))) : key;
}

export function staleModel(model: Model, table: Table): StaleModelError {
  const key = storedKey(model, table).map(describeValue).join(', ');
  return new StaleModelError(
    `The row of "${table.name}" with the key ${key} was deleted or changed after this model was read, or is in ` +
      `another database. Find it again, or build a new model from its attributes.`,
  );
}

/** Notes that the model's row now has these values. */
export function rememberWritten(writing: Writing, model: Model, assignments: readonly Assignment[]): void {
  writing.journal.keepSnapshot(model);
  let shape = shapeOf(model).in(writing.store.home);
  const row = [...rowOf(model)!];
  for (const [column, encoded] of assignments) {
    if (shape.field(column.name)?.column !== column) shape = shape.with(column);
    row[shape.field(column.name)!.position] = encoded;
  }
  setSnapshot(model, shape, row);
}

/** `isFollowUp`: the row was written earlier in this transaction, so its guard has done its work. */
export async function updateModel(
  writing: Writing,
  model: Model,
  { names, values }: AttributeList,
  isFollowUp = false,
): Promise<void> {
  const type = typeOf(model);
  const table = await writing.table(type.table, type);
  const assignments = names.map((name, index): Assignment => {
    const column = writing.column(table, name, type);
    return [column, encoderFor(writing.store.storage.dialect, type, column)(values[index])];
  });
  const where = isFollowUp ? ownRow(model, table, {}) : ownRow(model, table);
  if ((await writing.change(table, type, where, assignments)) === 0) throw staleModel(model, table);
  rememberWritten(writing, model, assignments);
}
