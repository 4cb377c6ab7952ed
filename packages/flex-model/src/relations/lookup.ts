import { UnknownRelationError } from '../errors';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { peekExtra, typeOf } from '../model/state';
import type { Relation } from './relation';

/** Whatever has relations: a type, or a model, which may have declared more of its own. */
export interface RelationOwner {
  readonly type: ModelType;
  readonly relations: ReadonlyMap<string, Relation>;
}

export const ownerOfType = (type: ModelType): RelationOwner => ({ type, relations: type.relations });

export function ownerOfModel(model: Model): RelationOwner {
  const type = typeOf(model);
  const own = peekExtra(model)?.relations;
  return { type, relations: own ? new Map([...type.relations, ...own]) : type.relations };
}

/** `getOwnedCars`, `ownedCars` and `owned_cars` all name one thing. */
export const looseName = (name: string): string => name.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();

export function findRelation({ relations }: RelationOwner, name: string): Relation | undefined {
  const exact = relations.get(name);
  if (exact || relations.size === 0) return exact;
  const loose = looseName(name);
  return [...relations.values()].find((relation) => looseName(relation.name) === loose);
}

export function relationNamed(owner: RelationOwner, name: string): Relation {
  const relation = findRelation(owner, name);
  if (!relation) throw new UnknownRelationError(owner.type.label, name, owner.relations.keys());
  return relation;
}

export const relationOf = (model: Model, name: string): Relation => relationNamed(ownerOfModel(model), name);
