import { ModelDefinitionError, type ModelClass } from '@medusa/flex-model';
import { typeFor } from '@medusa/flex-model/engine';
import type { RecordClass } from '../types/attributes';
import { BaseFinder, type Finder } from './finder';
import { Scoped } from './scoped';

type AnyFinder = BaseFinder<RecordClass, unknown>;

const roots = new WeakMap<object, { scopes: unknown; table: unknown; finder: AnyFinder }>();

function makeRoot(modelClass: ModelClass): AnyFinder {
  class ClassFinder extends BaseFinder<RecordClass, unknown> {}
  for (const name of Object.keys(modelClass.scopes ?? {})) {
    if (name in BaseFinder.prototype || name === 'then') {
      throw new ModelDefinitionError(
        `The scope "${name}" of ${modelClass.name} would hide a finder's own member. Rename it.`,
      );
    }
    Object.defineProperty(ClassFinder.prototype, name, {
      value(this: AnyFinder, ...args: unknown[]) {
        return Scoped.addScope(this, name, args);
      },
    });
  }
  return new ClassFinder({ type: typeFor(modelClass), steps: [] });
}

/** The finder with no criteria. Being immutable, one serves everyone. */
export function rootFinder<C extends RecordClass>(recordClass: C): Finder<C> {
  const modelClass = recordClass as unknown as ModelClass;
  const { scopes, table } = modelClass;
  let root = roots.get(modelClass);
  if (!root || root.scopes !== scopes || root.table !== table) {
    roots.set(modelClass, (root = { scopes, table, finder: makeRoot(modelClass) }));
  }
  return root.finder as Finder<C>;
}
