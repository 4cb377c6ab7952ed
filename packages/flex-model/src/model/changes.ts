import { types } from 'node:util';
import { isPlainObject } from '@medusa/core-object';
import type { Table } from '@medusa/storage';
import { valueAt } from './attribute-writer';
import { listAttributes, type AttributeList } from './attributes';
import type { Model } from './model';
import { rowOf, shapeOf } from './state';

/** Compares dates, bytes, arrays and plain objects by content. The walk follows `stored`, which must have no cycles. */
export function isSameValue(stored: unknown, value: unknown): boolean {
  if (Object.is(stored, value) || stored === value) return true;
  if (typeof stored !== 'object' || typeof value !== 'object' || stored === null || value === null) return false;
  if (types.isDate(stored)) return types.isDate(value) && stored.getTime() === value.getTime();
  if (types.isUint8Array(stored)) return types.isUint8Array(value) && Buffer.compare(stored, value) === 0;
  if (Array.isArray(stored)) {
    return (
      Array.isArray(value) && stored.length === value.length && stored.every((it, at) => isSameValue(it, value[at]))
    );
  }
  if (!isPlainObject(stored) || !isPlainObject(value)) return false;
  const [storedKeys, keys] = [Object.keys(stored), Object.keys(value)];
  return isSameValue(storedKeys, keys) && keys.every((key) => isSameValue(stored[key], value[key]));
}

/** The attribute as the database last had it: `undefined` on a new model, or when it was not read. */
export function storedValue(model: Model, name: string): unknown {
  const row = rowOf(model);
  const field = shapeOf(model).field(name);
  return row && field ? valueAt(field, row) : undefined;
}

/** Nothing watches assignments: a change is found by comparing with the row that the model was made from. */
function differsFromStored(model: Model, name: string, value: unknown): boolean {
  const row = rowOf(model);
  const field = shapeOf(model).field(name);
  if (!row || !field) return true;
  if (isSameValue(valueAt(field, row), value)) return false;
  if (value === null || !field.column) return true;
  try {
    // 5 in a text column is stored as '5', and is no change from it.
    return field.column.encode(value) !== row[field.position];
  } catch {
    return true;
  }
}

/** What a save of the model would write. */
export function changedAttributes(model: Model, table: Table | undefined): AttributeList {
  const { type } = shapeOf(model);
  const all = listAttributes(model);
  const changed = { names: [] as string[], values: [] as unknown[] };
  all.names.forEach((name, index) => {
    const value = all.values[index];
    if (value === undefined || !type.face.stores(name, type, table)) return;
    if ((typeof value === 'function' && type.isReserved(name)) || !differsFromStored(model, name, value)) return;
    changed.names.push(name);
    changed.values.push(value);
  });
  return changed;
}
