import { types } from 'node:util';
import { looseName } from '../relations/lookup';
import { readAttribute } from './attributes';
import { storedValue } from './changes';
import type { Model } from './model';
import type { ModelType } from './model-type';
import { isNew, shapeOf } from './state';

/** Equal keys give the same `Identity`, whichever type each side's column has: 7, 7n and '7' are one. */
export type Identity = string | number;

export function identityOf(value: unknown): Identity | undefined {
  if (typeof value === 'number') return value;
  if (value === null || value === undefined) return undefined;
  if (typeof value === 'string' || typeof value === 'bigint' || typeof value === 'boolean') {
    const text = String(value);
    const number = Number(text);
    return String(number) === text ? number : text;
  }
  if (types.isDate(value)) return value.toJSON();
  if (types.isUint8Array(value)) return Buffer.from(value).toString('hex');
  return JSON.stringify(value, (_key, it: unknown) => (typeof it === 'bigint' ? String(it) : it));
}

/** `undefined` when any part is null, as such a key matches nothing. */
export function identityOfAll(values: readonly unknown[]): Identity | undefined {
  if (values.length === 1) return identityOf(values[0]);
  const parts = values.map(identityOf);
  return parts.length === 0 || parts.includes(undefined) ? undefined : JSON.stringify(parts);
}

export function identityOfAttributes(model: Model, names: readonly string[]): Identity | undefined {
  if (names.length === 1) return identityOf(readAttribute(model, names[0]!));
  return identityOfAll(names.map((name) => readAttribute(model, name)));
}

/** Without its table's definition, a key that the class does not declare is taken to be `id` or `<table>Id`. */
export function guessKey(type: ModelType, names: readonly string[]): readonly string[] {
  if (names.includes('id')) return ['id'];
  const usual = `${looseName(type.tableIfAny ?? '')}id`;
  return names.filter((name) => looseName(name) === usual).slice(0, 1);
}

/** The same for any two models of one row. A model without a stored key is like no other. */
export function rowIdentity(model: Model): Identity | Model {
  if (isNew(model)) return model;
  const { type, table, fields } = shapeOf(model);
  const key =
    type.declaredKey ??
    table?.primaryKey ??
    guessKey(
      type,
      fields.map(({ name }) => name),
    );
  return identityOfAll(key.map((name) => storedValue(model, name))) ?? model;
}
