import type { Storage } from '@medusa/storage';
import { ModelStore } from '../store';

const defaults = new WeakMap<Storage, ModelStore>();

export const isProduction = (): boolean => process.env.NODE_ENV === 'production';

export function setDefaultStore(store: ModelStore): void {
  defaults.set(store.storage, store);
}

/** The store of the newest repository on a storage. */
export function defaultStoreOn(storage: Storage): ModelStore {
  if (!defaults.has(storage)) setDefaultStore(new ModelStore(storage, isProduction()));
  return defaults.get(storage)!;
}
