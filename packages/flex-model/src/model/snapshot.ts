import type { Table } from '@medusa/storage';
import { castValue } from '@medusa/storage/engine';
import { awaitsParent } from '../persistence/relation-change';
import { forgetRelated, heldRelations } from '../relations/related';
import type { ModelStore } from '../store';
import { readAttribute, writeAttribute } from './attributes';
import type { Attributes } from './face';
import type { Model } from './model';
import type { ModelType } from './model-type';
import { fieldFor, Shape, type ShapeField } from './shape';
import { peekExtra, rowOf, setSnapshot, shapeOf } from './state';

/** The store that the model was found in or bound to. */
export const boundStore = (model: Model): ModelStore | undefined => shapeOf(model).store;

/** Whether a partial `select` left the column out, and nothing was assigned to it since. */
export function wasLeftOut(model: Model, name: string): boolean {
  const { unselected } = shapeOf(model);
  return unselected.length > 0 && unselected.includes(name) && readAttribute(model, name) === undefined;
}

/** Foreign keys that wait for a parent that is not saved yet. */
export const awaitedKeys = (model: Model): string[] =>
  heldRelations(model)
    .filter(awaitsParent)
    .flatMap(({ relation }) => relation.columns);

function cellFor(table: Table | undefined, name: string, value: unknown, position: number): [ShapeField, unknown] {
  const column = table?.column(name);
  try {
    if (column) return [fieldFor(column, position), value === null ? null : column.encode(castValue(column, value))];
  } catch {
    // A database may hold what its column's type would refuse.
  }
  return [{ name, position }, value];
}

/** A stored model with these values, made with no query. */
export function modelFrom(store: ModelStore, type: ModelType, table: Table, values: Attributes): Model {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  const cells = entries.map(([name, value], position) => cellFor(table, name, value, position));
  const fields = cells.map(([field]) => field);
  const key = JSON.stringify(['given', ...fields.map(({ name, column }) => [name, column !== undefined])]);
  const shape = store.shape(type, table, key, () => {
    const unselected = table.columns.map(({ name }) => name).filter((name) => !fields.some((it) => it.name === name));
    return new Shape(type, store.home, fields, table, unselected);
  });
  return shape.make(cells.map(([, raw]) => raw));
}

/** Takes it that the model has a row, with these values. Its attributes stay as they are. */
export function assumeStored(model: Model, store: ModelStore, values: Attributes): void {
  const { type, unselected, ...shape } = shapeOf(model);
  const table = shape.table ?? store.storage.schema.peek(type.table);
  const row = [...(rowOf(model) ?? [])];
  const fields = shape.fields.filter(({ name }) => !Object.hasOwn(values, name));
  for (const [name, value] of Object.entries(values)) {
    const [field, raw] = cellFor(table, name, value, row.length);
    fields.push(field);
    row.push(raw);
  }
  const extra = peekExtra(model);
  if (extra) extra.deleted = false;
  setSnapshot(model, new Shape(type, store.home, fields, table, unselected), row);
}

/** The next save inserts the model. */
export function assumeNew(model: Model): void {
  const { type, store } = shapeOf(model);
  setSnapshot(model, store ? type.blank.in(store) : type.blank, undefined);
}

/** Gives the model the row and the columns of `fresh`, and forgets its relations. */
export function adoptRow(model: Model, fresh: Model): void {
  const shape = shapeOf(fresh).as(shapeOf(model).type);
  setSnapshot(model, shape, rowOf(fresh));
  for (const { name } of shape.fields) writeAttribute(model, name, readAttribute(fresh, name));
  forgetRelated(model);
}
