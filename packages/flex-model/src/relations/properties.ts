import type { Model, ModelClass } from '../model/model';
import { typeOf } from '../model/state';
import { assignRelated } from './assign';
import { relationOf } from './lookup';

/** Gives the class a property for each relation, unless it has a member of that name. */
export function installRelationProperties({ prototype }: ModelClass, names: Iterable<string>): void {
  for (const name of names) {
    if (name in prototype || name === 'then') continue;
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: Model) {
        return typeOf(this).face.readRelation(this, relationOf(this, name));
      },
      set(this: Model, value: unknown) {
        assignRelated(this, relationOf(this, name), value);
      },
    });
  }
}
