import type { Model } from '@medusa/flex-model';
import { hasAttribute, isNew, readAttribute, writeAttribute } from '@medusa/flex-model/engine';

const basePrototypes = new WeakSet<object>();

/** Marks where an application's own classes begin. */
export function markAsBase({ prototype }: { prototype: object }): void {
  basePrototypes.add(prototype);
}

/** A member that the application wrote, or a relation. Data never runs the accessors of the base classes. */
export function ownMember(prototype: object, name: string): PropertyDescriptor | undefined {
  if (!(name in prototype) || name === 'constructor') return undefined;
  for (let at: object | null = prototype; at && !basePrototypes.has(at); at = Reflect.getPrototypeOf(at)) {
    const descriptor = Object.getOwnPropertyDescriptor(at, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

const memberOf = (model: Model, name: string) => ownMember(model.constructor.prototype as object, name);

/** An attribute, or else what the class's getter of that name gives. */
export function readValue(model: Model, name: string): unknown {
  const value = readAttribute(model, name);
  if (value !== undefined || !(name in model) || hasAttribute(model, name)) return value;
  return memberOf(model, name)?.get?.call(model);
}

/** Runs the class's setter of that name, or else writes the attribute. */
export function writeValue(model: Model, name: string, value: unknown): void {
  const member = memberOf(model, name);
  if (member?.set) member.set.call(model, value);
  else writeAttribute(model, name, value);
}

/** `writeValue`, for what a rule gives. An update skips `undefined`, which would leave the old value in the row. */
export function replaceValue(model: Model, name: string, value: unknown): void {
  if (value !== undefined) writeValue(model, name, value);
  else if ((readValue(model, name) ?? null) !== null) writeValue(model, name, isNew(model) ? undefined : null);
}
