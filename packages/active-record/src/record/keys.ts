import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { MissingKeyError, type Model } from '@medusa/flex-model';
import { assumeStored, isNew, isSameValue, readAttribute, storedValue, typeOf } from '@medusa/flex-model/engine';
import { listNames } from '../errors';
import { castForColumn } from './cast';
import { keyNames, knownTable, storeFor } from './stores';

/** One value, an object for a composite key, or `null` for a table with no key. */
function keyFrom(model: Model, read: (model: Model, name: string) => unknown): unknown {
  const entries = keyNames(model).map((name) => [name, read(model, name) ?? null] as const);
  return entries.length > 1 ? Object.fromEntries(entries) : (entries[0]?.[1] ?? null);
}

export const currentKey = (model: Model): unknown => keyFrom(model, readAttribute);

export const storedKey = (model: Model): unknown => (isNew(model) ? null : keyFrom(model, storedValue));

function requireKeyNames(model: Model): readonly string[] {
  const { label, declaredKey } = typeOf(model);
  const names = declaredKey || !isNew(model) || knownTable(model) ? keyNames(model) : [];
  if (names.length > 0) return names;
  throw new MissingKeyError(
    `The key of ${label} is not known. Give the class a static primaryKey, or first await ${label}.getMetaData().`,
  );
}

/** The attributes that a key stands for. */
export function keyAttributes(model: Model, key: unknown): Record<string, unknown> {
  const names = requireKeyNames(model);
  const values = isPlainObject(key) ? names.map((name) => key[name]) : Array.isArray(key) ? (key as unknown[]) : [key];
  if (values.length !== names.length || values.includes(undefined)) {
    throw new InvalidArgumentError(
      `The key of ${typeOf(model).label} is ${listNames(names)}, got ${describeValue(key)}.`,
    );
  }
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}

/** The next save updates the row with this key. */
export function pointAtRow(model: Model, key: unknown): void {
  assumeStored(model, storeFor(model), keyAttributes(model, key));
}

/** A record that has no key yet is equal only to itself. */
export function isSameRow(a: Model, b: Model): boolean {
  if (a === b) return true;
  const [names, table] = [keyNames(a), knownTable(a)];
  const valueOf = (model: Model, name: string) => {
    const [value, column] = [readAttribute(model, name) ?? null, table?.column(name)];
    return column && value !== null ? castForColumn(column, value) : value;
  };
  const matches = (name: string) => valueOf(a, name) !== null && isSameValue(valueOf(a, name), valueOf(b, name));
  return typeOf(a).table === typeOf(b).tableIfAny && names.length > 0 && names.every(matches);
}
