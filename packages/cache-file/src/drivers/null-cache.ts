import { Writable } from 'node:stream';
import { Cache } from '../cache';
import type { Store } from '../entries/store';

const NOWHERE: Store = {
  where: 'that keeps nothing',
  read: async () => undefined,
  head: async () => undefined,
  write: async () => {},
  openReader: async () => undefined,
  openWriter: async () => new Writable({ write: (_chunk, _encoding, done) => done() }),
  remove: async () => false,
  keys: async () => [],
  scan: () => [],
  evict: async () => [],
};

/** Checks its arguments as every cache does, and keeps nothing: caching, switched off. */
export class NullCache extends Cache {
  constructor() {
    super(NOWHERE);
  }
}
