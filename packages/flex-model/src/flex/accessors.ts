import { readAttribute, writeAttribute } from '../model/attributes';
import { hasSetter } from '../model/build';
import type { Attributes } from '../model/face';
import { isModel, type Model } from '../model/model';
import { peekExtra, typeOf } from '../model/state';
import { assignRelated } from '../relations/assign';
import { loadRelated } from '../relations/lazy';
import { findRelation, ownerOfModel } from '../relations/lookup';
import { attributeFor, snakeCase } from './names';

const ACCESSOR = /^(get|set)([\p{Lu}\p{N}].*)$/u;

/** Reads the attribute, or loads the relation, that `get<suffix>` or `set<suffix>` names; or sets it. */
export function access(model: Model, action: 'get' | 'set', suffix: string, value?: unknown): unknown {
  const attribute = attributeFor(model, suffix);
  const relation = findRelation(ownerOfModel(model), suffix);
  // A foreign key may share its relation's name, and then has `getAttribute`.
  if (
    relation &&
    (attribute === undefined || relation.columns.includes(attribute) || readAttribute(model, attribute) === undefined)
  ) {
    if (action === 'get') return loadRelated(model, relation);
    assignRelated(model, relation, value);
    return model;
  }
  const name = attribute ?? snakeCase(suffix);
  const isProperty = hasSetter(typeOf(model), name);
  const properties = model as unknown as Attributes;
  if (action === 'get') return isProperty ? properties[name] : readAttribute(model, name);
  if (isProperty) properties[name] = value;
  else writeAttribute(model, name, value);
  return model;
}

/**
 * Answers `getX`, `setX` and the names of run-time relations. The proxy stands behind the class's prototype, not
 * around its models, so attributes and the class's own members never pass through it.
 */
export function answerUnknownNames(prototype: object): void {
  const behind = Object.create(Object.getPrototypeOf(prototype) as object) as object;
  const get = (target: object, name: string | symbol, receiver: unknown): unknown => {
    if (typeof name === 'symbol' || name in target || !isModel(receiver)) return Reflect.get(target, name, receiver);
    const own = peekExtra(receiver)?.relations;
    const relation = own && name !== 'then' && findRelation({ type: typeOf(receiver), relations: own }, name);
    if (relation) return typeOf(receiver).face.readRelation(receiver, relation);
    const [, action, suffix] = ACCESSOR.exec(name) ?? [];
    return suffix === undefined
      ? undefined
      : (value?: unknown) => access(receiver, action as 'get' | 'set', suffix, value);
  };
  const set = (target: object, name: string | symbol, value: unknown, receiver: unknown): boolean => {
    const relation = typeof name === 'string' && isModel(receiver) && peekExtra(receiver)?.relations?.get(name);
    if (!relation || name in target || relation.columns.includes(name))
      return Reflect.set(target, name, value, receiver);
    assignRelated(receiver, relation, value);
    return true;
  };
  Object.setPrototypeOf(prototype, new Proxy(behind, { get, set }));
}
