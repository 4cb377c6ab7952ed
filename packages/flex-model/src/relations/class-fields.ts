import { readAttribute, writeAttribute } from '../model/attributes';
import { hasSetter } from '../model/build';
import type { Model } from '../model/model';
import { peekExtra, typeOf } from '../model/state';
import { assignRelated } from './assign';
import { relationOf } from './lookup';
import { forgetRelated } from './related';

// A class field without `declare`, such as `albums!: Album[]`, is an own property that hides its relation's.

const hides = (model: Model, name: string): boolean => Object.hasOwn(model, name) && hasSetter(typeOf(model), name);

/** Takes such fields away, and gives what they hold to their relations. */
export function exposeRelations(model: Model): void {
  for (const name of typeOf(model).relationNames) {
    if (!hides(model, name)) continue;
    const value = readAttribute(model, name);
    if (value === undefined || value === null || (Array.isArray(value) && value.length === 0)) {
      Reflect.deleteProperty(model, name);
      continue;
    }
    const relation = relationOf(model, name);
    const isColumn = typeof value !== 'object' && relation.columns.includes(name);
    // A refused value stays where it is, so that a second save refuses it too.
    if (!isColumn && relation.isWritable) assignRelated(model, relation, value);
    Reflect.deleteProperty(model, name);
    if (isColumn) writeAttribute(model, name, value);
  }
}

/** What a constructor gave to relations says nothing of a stored row. Tells whether there was anything. */
export function dropInitialRelations(model: Model): boolean {
  const hiding = typeOf(model).relationNames.filter((name) => hides(model, name));
  const wasAssigned = peekExtra(model)?.related !== undefined;
  for (const name of hiding) Reflect.deleteProperty(model, name);
  forgetRelated(model);
  return wasAssigned || hiding.length > 0;
}
