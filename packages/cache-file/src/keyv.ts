import { EventEmitter } from 'node:events';
import { Cache } from './cache';
import { FileCache } from './drivers/file/file-cache';
import type { FileCacheLocation } from './drivers/file/location';

/** A cache as a store for Keyv: `new Keyv({ store: new KeyvStore('./cache') })`. Give each Keyv a store of its own. */
export class KeyvStore extends EventEmitter {
  readonly cache: Cache;
  /** Keyv 5 sets this, and each namespace is the cache class `keyv:<namespace>`. Keyv 6 puts it in the keys. */
  namespace: string | undefined;
  /** Keyv 5 reads `url` from any store that has an iterator. */
  readonly opts = { url: '' };
  readonly #ownsCache: boolean;

  /** Takes any cache, which stays yours to close, or the location of a file cache. */
  constructor(cache: Cache | FileCacheLocation) {
    super();
    this.#ownsCache = !(cache instanceof Cache);
    this.cache = cache instanceof Cache ? cache : new FileCache(cache);
  }

  get #class(): string {
    return `keyv:${this.namespace ?? ''}`;
  }

  async get<Value>(key: string): Promise<Value | undefined> {
    return this.cache.getVar<Value>(this.#class, key);
  }

  /** `ttl` is in milliseconds. Keyv itself ends an entry on the millisecond; the cache rounds up, for `prune`. */
  async set(key: string, value: unknown, ttl?: number): Promise<boolean> {
    if (ttl !== undefined && ttl < 0) await this.delete(key);
    else await this.cache.putVar(this.#class, key, value, ttl && ttl < Infinity ? ttl / 1000 : 0);
    return true;
  }

  async delete(key: string): Promise<boolean> {
    return this.cache.remove(this.#class, key);
  }

  async clear(): Promise<void> {
    await this.cache.clear(this.#class);
  }

  /** Keyv 6 iterates with this, and clears a namespace with it. */
  async *iterator<Value>(): AsyncGenerator<[string, Awaited<Value>], void> {
    for (const key of await this.cache.keys(this.#class)) {
      const value = await this.get<Value>(key);
      if (value !== undefined) yield [key, value];
    }
  }

  async disconnect(): Promise<void> {
    if (this.#ownsCache) await this.cache.close();
  }
}
