import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { UnknownTableError, type Model } from '@medusa/flex-model';
import { boundStore, keyNamesOf, ModelStore, typeOf, type ModelType } from '@medusa/flex-model/engine';
import { findStorage, getStorage, type Storage, type Table } from '@medusa/storage';

const stores = new WeakMap<Storage, ModelStore>();

/** Frozen, as records never change the schema. */
export function storeOn(storage: Storage): ModelStore {
  let store = stores.get(storage);
  if (store) return store;
  if (typeof storage?.read !== 'function') {
    throw new InvalidArgumentError(`Expected what "await connect(url)" gives, got ${describeValue(storage)}.`);
  }
  stores.set(storage, (store = new ModelStore(storage, true)));
  return store;
}

const storageNameOf = ({ modelClass }: ModelType) => (modelClass as { storageName?: string }).storageName;

export const defaultStore = (type: ModelType): ModelStore => storeOn(getStorage(storageNameOf(type)));

/** Where `model` looks for rows of `type`: its own storage, unless that class names another. */
export function storeFor(model: Model, type: ModelType = typeOf(model)): ModelStore {
  const bound = storageNameOf(type) === storageNameOf(typeOf(model)) ? boundStore(model) : undefined;
  return bound ? storeOn(bound.storage) : defaultStore(type);
}

/** The model's table, if it has one and its definition has been read. */
export function knownTable(model: Model): Table | undefined {
  const type = typeOf(model);
  const name = type.tableIfAny;
  if (name === undefined) return undefined;
  return (boundStore(model)?.storage ?? findStorage(storageNameOf(type)))?.schema.peek(name);
}

export function keyNames(model: Model): readonly string[] {
  const table = knownTable(model);
  return table ? typeOf(model).keyIn(table) : keyNamesOf(model);
}

export async function readTable({ storage }: ModelStore, type: ModelType, afresh = false): Promise<Table> {
  const table = await (afresh ? storage.schema.refresh(type.table) : storage.schema.table(type.table));
  if (!table) throw new UnknownTableError(type.table, type.face.wayOut);
  return table;
}
