import { getStorage } from '@medusa/storage';
import { assignData } from '../model/build';
import type { Attributes, Awaitable, Face } from '../model/face';
import type { Model, ModelClass } from '../model/model';
import type { ModelType } from '../model/model-type';
import { peekExtra, setSnapshot, shapeOf, typeOf } from '../model/state';
import { assignRelated } from '../relations/assign';
import { findRelation } from '../relations/lookup';
import { presentRelated, requireRelated } from '../relations/related';
import { Collection } from './collection';
import { defaultStoreOn } from './default-stores';
import type { Flex } from './flex';
import { snakeCase } from './names';

type Hook = 'valid' | 'preSave' | 'postSave' | 'preDelete' | 'postDelete';

/** Data that was assigned over a hook's name does not take the hook away. */
function runHook(model: Model, name: Hook): unknown {
  type Hooks = Record<Hook, () => unknown>;
  const own = (model as Flex as Hooks)[name];
  return (typeof own === 'function' ? own : (typeOf(model).modelClass.prototype as Flex as Hooks)[name]).call(model);
}

/** A hook that returns nothing has no objection. */
const agrees = (verdict: unknown): boolean => verdict === undefined || Boolean(verdict);

function andThen(result: unknown, next: (value: unknown) => Awaitable<boolean>): Awaitable<boolean> {
  return typeof result === 'object' ? Promise.resolve(result).then(next) : next(result);
}

const samples = new WeakMap<ModelClass, Model | undefined>();

/** A model made only to see what the class's constructor declares. */
function sampleOf(modelClass: ModelClass): Model | undefined {
  if (!samples.has(modelClass)) {
    samples.set(modelClass, undefined);
    try {
      samples.set(modelClass, new modelClass());
    } catch (error) {
      samples.delete(modelClass);
      throw error;
    }
  }
  return samples.get(modelClass);
}

function takes(type: ModelType, name: string): boolean {
  const { fields, relations } = type;
  return fields.size === 0 || fields.has(name) || type.keyIn(undefined).includes(name) || relations.has(name);
}

export function build(type: ModelType, data: Attributes): Model {
  const model = new type.modelClass();
  if (shapeOf(model).type !== type && type.tableIfAny !== undefined) setSnapshot(model, type.blank, undefined);
  const own = peekExtra(model)?.relations;
  const relationFor = (name: string) => (own?.size ? findRelation({ type, relations: own }, name) : undefined);
  const entries = own ? Object.entries(data) : [];
  assignData(model, own ? Object.fromEntries(entries.filter(([name]) => !relationFor(name))) : data, takes);
  for (const [name, value] of entries) if (relationFor(name)) assignRelated(model, relationFor(name)!, value);
  return model;
}

export function flexFace(base: ModelClass): Face {
  return {
    tableClass: base,
    wayOut: 'The schema is frozen: add it with a migration, or use a repository made with { frozen: false }.',
    defaultTable(modelClass) {
      if (modelClass === base) return undefined;
      const sample = sampleOf(modelClass);
      const isNamedByConstructor = sample && typeOf(sample).namesTable;
      return isNamedByConstructor ? typeOf(sample).table : sample && (snakeCase(modelClass.name) || undefined);
    },
    defaultStore: () => defaultStoreOn(getStorage()),
    moreRelations(modelClass) {
      const sample = modelClass === base ? undefined : sampleOf(modelClass);
      return sample && peekExtra(sample)?.relations;
    },
    construct: (modelClass) => new modelClass(),
    build,
    readRelation: (model, relation) =>
      relation.many ? () => new Collection(model, relation) : presentRelated(requireRelated(model, relation)),
    loadCall: (name) => `get${name.replace(/(?:^|[^\p{L}\p{N}]+)(.)/gu, (_, first: string) => first.toUpperCase())}()`,
    stores: (name, type, table) =>
      !name.startsWith('_') || name === '__proto__' || type.fields.has(name) || type.keyIn(table).includes(name),
    beforeSave: (model) =>
      andThen(runHook(model, 'valid'), (valid) => Boolean(valid) && andThen(runHook(model, 'preSave'), agrees)),
    afterSave: (model) => runHook(model, 'postSave'),
    beforeDelete: (model) => andThen(runHook(model, 'preDelete'), agrees),
    afterDelete: (model) => runHook(model, 'postDelete'),
  };
}
