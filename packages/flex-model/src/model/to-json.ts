import { isPlainObject } from '@medusa/core-object';
import { loadedRelations } from '../relations/related';
import { defineProperty, pickAttributes } from './attributes';
import type { Attributes } from './face';
import type { Model } from './model';
import { shapeOf } from './state';

/** Copies only what holds a `bigint`. A value with a cycle is left for `JSON.stringify` to refuse. */
export function withoutBigints(value: unknown, parents: unknown[] = []): unknown {
  if (typeof value === 'bigint') return String(value);
  if ((!Array.isArray(value) && !isPlainObject(value)) || parents.includes(value)) return value;
  const path = [...parents, value];
  const entries = Object.entries(value).map(([key, it]) => [key, withoutBigints(it, path)] as const);
  return Array.isArray(value) ? entries.map(([, it]) => it) : Object.fromEntries(entries);
}

function attributesToJson(model: Model): Attributes {
  const shape = shapeOf(model);
  const { type, table } = shape;
  const isShown = (name: string) =>
    type.face.stores(name, type, table) || (shape.field(name) !== undefined && !name.startsWith('_'));
  const attributes = pickAttributes(model, isShown);
  const key = type.keyIn(table).filter((name) => Object.hasOwn(attributes, name));
  const keyFirst = { ...Object.fromEntries(key.map((name) => [name, attributes[name]])), ...attributes };
  return withoutBigints(keyFirst) as Attributes;
}

/** A model shows its relations where it stands nearest to the root, and only its attributes further down. */
export function toJson(root: Model): Attributes {
  const nearest = new Map([[root, { depth: 0, json: attributesToJson(root) }]]);
  for (const [model, { depth, json }] of nearest) {
    const visit = (child: Model): Attributes => {
      let seen = nearest.get(child);
      if (!seen) nearest.set(child, (seen = { depth: depth + 1, json: attributesToJson(child) }));
      return seen.depth > depth ? seen.json : attributesToJson(child);
    };
    for (const { relation, items, value } of loadedRelations(model)) {
      if (relation.kind === 'stat') defineProperty(json, relation.name, withoutBigints(value));
      else defineProperty(json, relation.name, relation.many ? items.map(visit) : items[0] ? visit(items[0]) : null);
    }
  }
  return nearest.get(root)!.json;
}
