import { describeValue, isPlainObject } from '@medusa/core-object';
import { InvalidCriteriaError } from '../errors';
import type { Layer, RelationCriteria } from './criteria';

/** Adds the relations that a `with` names to `relations`. The rest of a dotted path becomes that relation's own `with`. */
export function readWith(spec: unknown, origin: Layer['origin'], relations: Map<string, Layer[]>): void {
  const add = (path: string, criteria: RelationCriteria): void => {
    const dot = path.indexOf('.');
    const [name = '', ...scopes] = (dot < 0 ? path : path.slice(0, dot)).trim().split(':');
    const layers = relations.get(name) ?? [];
    relations.set(name, layers);
    if (scopes.length > 0) layers.push({ criteria: { scopes }, origin });
    layers.push({ criteria: dot < 0 ? criteria : { with: { [path.slice(dot + 1)]: criteria } }, origin });
  };

  if (typeof spec === 'string') {
    for (const path of spec.split(',')) if (path.trim() !== '') add(path, {});
  } else if (Array.isArray(spec)) {
    for (const item of spec.flat(Infinity)) readWith(item, origin, relations);
  } else if (isPlainObject(spec)) {
    for (const [path, criteria] of Object.entries(spec)) add(path, criteria === true ? {} : (criteria as object));
  } else {
    throw new InvalidCriteriaError(
      `with takes a relation's name, a list, or { name: criteria }, got ${describeValue(spec)}.`,
    );
  }
}
