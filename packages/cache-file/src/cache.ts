import type { Readable, Writable } from 'node:stream';
import { CoreObject, describeValue, InvalidArgumentError, ParameterType } from '@medusa/core-object';
import type { Version } from '@medusa/version';
import { MemoryStore, memoryLimit, type MemoryCacheOptions } from './drivers/memory-store';
import { checkText, toBytes, toSeconds } from './entries/arguments';
import { Computations } from './entries/computations';
import { shortName } from './entries/names';
import { DEFAULT_SCOPE, scopeOf, SHARED_SCOPE, toVersion } from './entries/scopes';
import type { Address, Store } from './entries/store';
import { clear, measure, prune, type CacheStats, type CacheUsage } from './entries/upkeep';
import { CacheError, failure } from './errors';
import { decodeValue, encodeValue } from './values/serialize';
import { unify } from './values/unify';

export interface CacheMeta {
  /** When the entry was written, in UNIX seconds. */
  timestamp: number;
  /** Seconds that it lives from then, or 0 for ever. */
  ttl: number;
  /** The 16 MD5 bytes of its data. */
  hash: Buffer;
  size: number;
}

const PRUNE_OPTIONS = { maxBytes: { type: ParameterType.Real, min: 0, default: Infinity } } as const;

let activeCache: Cache | undefined;
let defaultCache: Cache | undefined;

/**
 * Entries under a class and a key, both of which may be any text. A miss is `undefined`; a failure is always an error.
 * A TTL is in seconds, and an entry with none, or 0, never expires.
 */
export abstract class Cache extends CoreObject {
  /** The one class that all application versions share. */
  static readonly SharedClass = '__shared';

  readonly #store: Store;
  readonly #computations = new Computations();
  #version: Version | undefined;
  #scope = DEFAULT_SCOPE;
  #closed = false;

  /** @internal */
  constructor(store: Store) {
    super();
    this.#store = store;
  }

  /** The cache that was activated last and is still open, or else the default instance. */
  static active(): Cache {
    return activeCache ?? Cache.defaultInstance();
  }

  /** The process's own memory cache. */
  static defaultInstance(): Cache {
    return (defaultCache ??= new MemoryCache());
  }

  /** A key of 64 hexadecimal digits. It depends on the values and their types, but not on the order of object keys. */
  static unify(...parts: unknown[]): string {
    return unify(parts);
  }

  activate(): this {
    this.#checkOpen();
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    activeCache = this;
    return this;
  }

  get versionID(): number | undefined {
    return this.#version?.versionID;
  }

  /** Keeps entries under this application version from now on. A number is a `versionID`: 10203 is 1.2.3. */
  setVersionID(version: Version | string | number): this {
    this.#version = toVersion(version);
    this.#scope = scopeOf(this.#version);
    return this;
  }

  /** Text is stored as UTF-8. When the write fails, the old entry stays. */
  async put(cacheClass: string, key: string, data: string | Uint8Array, ttl?: number | null): Promise<void> {
    const [address, bytes, seconds] = [this.addressOf(cacheClass, key), toBytes(data), toSeconds(ttl)];
    this.#computations.abandon(address);
    return this.withStore((store) => store.write(address, bytes, seconds));
  }

  async get(cacheClass: string, key: string): Promise<Buffer | undefined> {
    return this.withStore((store) => store.read(this.addressOf(cacheClass, key)));
  }

  /** The entry appears when the stream has finished. A stream that is destroyed before then leaves the old entry. */
  async putStream(cacheClass: string, key: string, ttl?: number | null): Promise<Writable> {
    const [address, seconds] = [this.addressOf(cacheClass, key), toSeconds(ttl)];
    this.#computations.abandon(address);
    return this.withStore((store) => store.openWriter(address, seconds));
  }

  /** Read the stream to its end or destroy it. For a damaged entry, it fails instead of ending. */
  async getStream(cacheClass: string, key: string): Promise<Readable | undefined> {
    return this.withStore((store) => store.openReader(this.addressOf(cacheClass, key)));
  }

  /** Keeps what `structuredClone` keeps, and Buffers. An instance of your own class comes back as a plain object. */
  async putVar(cacheClass: string, key: string, value: unknown, ttl?: number | null): Promise<void> {
    return this.put(cacheClass, key, encodeValue(value), ttl);
  }

  async getVar<T = unknown>(cacheClass: string, key: string): Promise<T | undefined> {
    const bytes = await this.get(cacheClass, key);
    return bytes && (decodeValue(bytes) as T);
  }

  /**
   * The cached value, or else the result of `compute`, which is then cached. Calls on this instance share one
   * computation, and each gets a copy of its own. An error is never cached.
   */
  async remember<T>(
    cacheClass: string,
    key: string,
    ttl: number | null | undefined,
    compute: () => T | PromiseLike<T>,
  ): Promise<T> {
    const [address, seconds] = [this.addressOf(cacheClass, key), toSeconds(ttl)];
    if (typeof compute !== 'function') {
      throw new InvalidArgumentError(
        `remember needs a function that computes the value, got ${describeValue(compute)}.`,
      );
    }
    const find = async (isWanted: () => boolean): Promise<Buffer> => {
      const cached = await this.withStore((store) => store.read(address));
      if (cached) return cached;
      const computed = encodeValue(await compute());
      if (isWanted()) await this.withStore((store) => store.write(address, computed, seconds));
      return computed;
    };
    // A transaction that waited for a caller outside it could be holding the connection which that caller needs.
    const bytes = await (this.#store.isInTransaction?.() ? find(() => true) : this.#computations.join(address, find));
    // Buffers inside a decoded value are views of these bytes.
    return decodeValue(Buffer.from(bytes)) as T;
  }

  async getMeta(cacheClass: string, key: string): Promise<CacheMeta | undefined> {
    const head = await this.withStore((store) => store.head(this.addressOf(cacheClass, key)));
    return head && { timestamp: Math.floor(head.modified / 1000), ttl: head.ttl, hash: head.hash, size: head.size };
  }

  async exists(cacheClass: string, key: string): Promise<boolean> {
    return (await this.getMeta(cacheClass, key)) !== undefined;
  }

  /** The 16 MD5 bytes of the data. */
  async getHash(cacheClass: string, key: string): Promise<Buffer | undefined> {
    return (await this.getMeta(cacheClass, key))?.hash;
  }

  /** When the entry was written, in UNIX seconds. */
  async getTimestamp(cacheClass: string, key: string): Promise<number | undefined> {
    return (await this.getMeta(cacheClass, key))?.timestamp;
  }

  /** Whole seconds since the entry was written. */
  async getAge(cacheClass: string, key: string): Promise<number | undefined> {
    const head = await this.withStore((store) => store.head(this.addressOf(cacheClass, key)));
    return head && Math.max(0, Math.floor((Date.now() - head.modified) / 1000));
  }

  /** True when there was a live entry. */
  async remove(cacheClass: string, key: string): Promise<boolean> {
    const address = this.addressOf(cacheClass, key);
    this.#computations.abandon(address);
    return this.withStore((store) => store.remove(address));
  }

  /** The keys of the class's live entries in this version, sorted. */
  async keys(cacheClass: string): Promise<string[]> {
    const { scope, group } = this.addressOf(cacheClass, '');
    return (await this.withStore((store) => store.keys(scope, group))).sort();
  }

  /** Counts the entries of all versions. */
  async stats(): Promise<CacheStats> {
    return this.withStore(measure);
  }

  /**
   * Removes expired entries and those of versions older than the one given to `setVersionID`, then the oldest entries
   * until the data of the rest fits `maxBytes`. Gives what was removed.
   */
  async prune(options: { maxBytes?: number } = {}): Promise<CacheUsage> {
    const { maxBytes } = this.processParameters(PRUNE_OPTIONS, options);
    return this.withStore((store) => prune(store, this.#version, maxBytes));
  }

  /** Removes the entries of one class, or of all, in every version. Gives what was removed. */
  async clear(cacheClass?: string): Promise<CacheUsage> {
    const group = cacheClass === undefined ? undefined : this.addressOf(cacheClass, '').group;
    this.#computations.abandonAll(group);
    return this.withStore((store) => clear(store, group));
  }

  /** Releases what this instance opened. Later calls on it fail. */
  async close(): Promise<void> {
    if (this.#closed) return;
    if (activeCache === this) activeCache = undefined;
    if (defaultCache === this) defaultCache = undefined;
    this.#computations.abandonAll();
    const closing = this.withStore(async (store) => store.close?.());
    this.#closed = true;
    await closing;
  }

  /** @internal */
  protected addressOf(cacheClass: string, key: string): Address {
    return {
      scope: cacheClass === Cache.SharedClass ? SHARED_SCOPE : this.#scope,
      group: shortName(checkText('class', cacheClass)),
      key: checkText('key', key),
    };
  }

  /** @internal */
  protected async withStore<T>(work: (store: Store) => Promise<T>): Promise<T> {
    this.#checkOpen();
    try {
      return await work(this.#store);
    } catch (error) {
      throw failure(error, this.#store.where);
    }
  }

  #checkOpen(): void {
    if (this.#closed) throw new CacheError('CACHE_CLOSED', `The cache ${this.#store.where} is closed. Open a new one.`);
  }
}

// It stands beside Cache because each needs the other when it loads.
/** A cache inside this process. When it is full, the entries that were used longest ago make room. */
export class MemoryCache extends Cache {
  /** Takes options, or a URI such as `memory:?max-bytes=1000000`. */
  constructor(options: MemoryCacheOptions | string = {}) {
    super(new MemoryStore(memoryLimit(options)));
  }
}
