import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { readAttribute, writeAttribute } from '../model/attributes';
import type { Model } from '../model/model';
import { isNew, isStateful, shapeOf } from '../model/state';
import { referencedColumns } from './path';
import { keepRelated, knownRelated, peekRelated, Related } from './related';
import type { Relation } from './relation';

export function checkWritable(relation: Relation): void {
  if (!relation.isWritable) throw relation.refuse('is worked out from other rows, so it cannot be changed');
}

/** A model of the relation's table. Plain data becomes a new one. */
export function toRelatedModel(relation: Relation, value: unknown): Model {
  const { target } = relation;
  if (isPlainObject(value)) return target.face.build(target, value);
  const table = isStateful(value) ? shapeOf(value).type.tableIfAny : undefined;
  if (table === target.table) return value as Model;
  const given = table === undefined ? describeValue(value) : `a model of "${table}"`;
  throw new InvalidArgumentError(`The relation "${relation.name}" takes models of "${target.table}", got ${given}.`);
}

function toList(relation: Relation, value: unknown): unknown[] {
  if (value === null || value === undefined) return [];
  if (!relation.many) return [value];
  if (typeof value === 'object' && !isStateful(value) && Symbol.iterator in value) {
    return [...(value as Iterable<unknown>)];
  }
  throw new InvalidArgumentError(`The relation "${relation.name}" takes a list, got ${describeValue(value)}.`);
}

/** The key of a saved parent is known now. That of a new one is filled in by the save. */
function pointAt(model: Model, relation: Relation, parent: Model | undefined): void {
  if (parent && isNew(parent)) return;
  const shape = parent && shapeOf(parent);
  const referenced = shape && referencedColumns(relation, shapeOf(model).table, shape.type, shape.table);
  relation.columns.forEach((column, index) => {
    const value = parent ? readAttribute(parent, referenced![index]!) : null;
    if (value !== undefined) writeAttribute(model, column, value);
  });
}

/** Replaces the relation's content, in memory. */
export function assignRelated(model: Model, relation: Relation, value: unknown): void {
  checkWritable(relation);
  const items = [...new Set(toList(relation, value).map((item) => toRelatedModel(relation, item)))];
  const stored = knownRelated(model, relation)?.stored;
  const related = new Related(relation, items, relation.holdsKey ? undefined : stored);
  related.index = peekRelated(model, relation)?.index ?? relation.criteria.index;
  if (relation.holdsKey) pointAt(model, relation, items[0]);
  keepRelated(model, related);
}

/** The list to add to, which need not be loaded. */
export function growableRelated(model: Model, relation: Relation): Related {
  checkWritable(relation);
  const related = knownRelated(model, relation) ?? peekRelated(model, relation);
  if (related) return related;
  const partial = keepRelated(model, new Related(relation, [], []));
  partial.complete = false;
  return partial;
}
