import type { Attributes } from './face';
import type { Model } from './model';
import { extraOf, peekExtra, shapeOf, typeOf } from './state';

export interface AttributeList {
  names: readonly string[];
  values: unknown[];
}

const properties = (model: Model) => model as unknown as Attributes;

export function hasAttribute(model: Model, name: string): boolean {
  return Object.hasOwn(model, name) || peekExtra(model)?.shadowed?.has(name) === true;
}

export function readAttribute(model: Model, name: string): unknown {
  return Object.hasOwn(model, name) ? properties(model)[name] : peekExtra(model)?.shadowed?.get(name);
}

export function defineProperty(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Never runs a setter, and never hides a member. */
export function writeAttribute(model: Model, name: string, value: unknown): void {
  if (Object.hasOwn(model, name)) properties(model)[name] = value;
  else if (typeOf(model).isReserved(name)) (extraOf(model).shadowed ??= new Map()).set(name, value);
  else defineProperty(model, name, value);
}

export function removeAttribute(model: Model, name: string): void {
  if (!peekExtra(model)?.shadowed?.delete(name)) delete properties(model)[name];
}

/** Every attribute, internal ones included. A value may be `undefined`. */
export function listAttributes(model: Model): AttributeList {
  const names = Object.keys(model);
  const values: unknown[] = Object.values(model);
  const shadowed = peekExtra(model)?.shadowed;
  if (!shadowed) return { names, values };
  for (const [name, value] of shadowed) {
    if (Object.hasOwn(model, name)) continue;
    names.push(name);
    values.push(value);
  }
  return { names, values };
}

/** The attributes that have a value and pass `keep`, as a plain object. */
export function pickAttributes(model: Model, keep: (name: string) => boolean): Attributes {
  const { names, values } = listAttributes(model);
  const type = typeOf(model);
  const entries = names.map((name, index) => [name, values[index]] as const);
  const isOverride = (name: string, value: unknown) => typeof value === 'function' && type.isReserved(name);
  return Object.fromEntries(
    entries.filter(([name, value]) => value !== undefined && keep(name) && !isOverride(name, value)),
  );
}

/** The names of the model's key, as far as they are known without asking the database. */
export function keyNamesOf(model: Model): readonly string[] {
  const { type, table } = shapeOf(model);
  return type.keyIn(table);
}
