import type { Storage } from './api/storage';
import { ConnectionError } from './errors';

export const DEFAULT_NAME = 'db';

const open = new Set<Storage>();
const newest = new Map<string, Storage>();

export function register(storage: Storage): void {
  open.add(storage);
  newest.set(storage.name, storage);
}

/** The name goes back to the newest connection that is still open. */
export function unregister(storage: Storage): void {
  open.delete(storage);
  newest.delete(storage.name);
  for (const other of open) if (other.name === storage.name) newest.set(other.name, other);
}

/** The newest open connection under this name, if there is one. */
export function findStorage(name: string = DEFAULT_NAME): Storage | undefined {
  return newest.get(name);
}

/** The newest open connection under this name. */
export function getStorage(name: string = DEFAULT_NAME): Storage {
  const storage = newest.get(name);
  if (storage) return storage;
  const option = name === DEFAULT_NAME ? '' : `, { name: '${name}' }`;
  throw new ConnectionError(
    `No storage named "${name}" is connected. First call: await connect('sqlite:app.db'${option})`,
  );
}
