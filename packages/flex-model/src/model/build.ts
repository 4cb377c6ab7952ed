import { BoundedCache } from '@medusa/storage/engine';
import { exposeRelations } from '../relations/class-fields';
import { CompiledWriter } from './attribute-writer';
import type { Attributes } from './face';
import type { Model } from './model';
import type { ModelType } from './model-type';
import { sameItems } from './same-items';
import { typeOf } from './state';

/** Whether assigning this name runs a setter of the class, such as a relation's. */
export function hasSetter({ modelClass }: ModelType, name: string): boolean {
  if (name === '__proto__' || !(name in modelClass.prototype)) return false;
  for (let at: unknown = modelClass.prototype; at; at = Object.getPrototypeOf(at)) {
    const descriptor = Object.getOwnPropertyDescriptor(at, name);
    if (descriptor) return descriptor.set !== undefined;
  }
  return false;
}

/** How data with one list of names goes onto models of one type. */
class Builder {
  readonly writer: CompiledWriter;
  readonly assigned: { name: string; position: number }[];

  constructor(
    readonly type: ModelType,
    readonly names: readonly string[],
    readonly takes: Filter,
  ) {
    const slots = names.map((name, position) => ({ name, position })).filter(({ name }) => takes(type, name));
    const isAssigned = ({ name }: { name: string }) => type.isReserved(name) && hasSetter(type, name);
    this.assigned = slots.filter(isAssigned);
    this.writer = new CompiledWriter(
      type,
      slots.filter((slot) => !isAssigned(slot)),
    );
  }
}

type Filter = (type: ModelType, name: string) => boolean;

const builders = new BoundedCache<string, Builder>(500);
let last: Builder | undefined;

/**
 * Copies the data that `takes` lets through onto a model, running the class's own setters. `takes` must be the same
 * function, with the same answers, each time.
 */
export function assignData(model: Model, data: Attributes, takes: Filter): void {
  const type = typeOf(model);
  const names = Object.keys(data);
  let builder = last;
  if (builder?.type !== type || builder.takes !== takes || !sameItems(builder.names, names)) {
    const key = JSON.stringify([type.id, ...names]);
    builder = builders.get(key);
    if (builder?.takes !== takes) builders.set(key, (builder = new Builder(type, names, takes)));
    last = builder;
  }
  const values = Object.values(data);
  exposeRelations(model);
  builder.writer.write(model, values);
  for (const { name, position } of builder.assigned) (model as unknown as Attributes)[name] = values[position];
}
