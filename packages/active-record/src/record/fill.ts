import type { Model } from '@medusa/flex-model';
import { assignData, hasSetter, typeOf, type Attributes, type ModelType } from '@medusa/flex-model/engine';
import { ownMember } from '../model/values';

const namesByType = new WeakMap<ModelType, readonly string[]>();

/** The setters of the base classes, such as `scenario`'s, which data must never run. */
function baseSetters(type: ModelType): readonly string[] {
  let names = namesByType.get(type);
  if (names) return names;
  const { prototype } = type.modelClass;
  const all = [];
  for (let at: object | null = prototype; at; at = Reflect.getPrototypeOf(at))
    all.push(...Object.getOwnPropertyNames(at));
  names = all.filter((name) => type.isReserved(name) && hasSetter(type, name) && !ownMember(prototype, name));
  namesByType.set(type, names);
  return names;
}

const takes = (type: ModelType, name: string): boolean => !baseSetters(type).includes(name);

/** Sets every attribute given, safe or not. */
export function fill<M extends Model>(model: M, data: Attributes): M {
  assignData(model, data, takes);
  for (const name of baseSetters(typeOf(model))) if (Object.hasOwn(data, name)) model.setAttribute(name, data[name]);
  return model;
}
