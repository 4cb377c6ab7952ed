import { AsyncField, describeValue, InvalidArgumentError, UndefinedKeyError } from '@medusa/core-object';
import { getStorage, type Conditional, type Storage } from '@medusa/storage';
import { isConditional } from '@medusa/storage/engine';
import { StorageFieldError } from './errors';
import { checkColumns } from './rows/arguments';
import { RowSet } from './rows/row-set';
import { ValueCache, type Found, type Reader } from './rows/value-cache';

export type CacheMode = 'none' | 'incremental' | 'full';

const NOT_SET = '__notSet';

/** Values that live in the rows of a table under a conditional. Extend `Aggregate` or `Element`. */
export abstract class StorageField<Value = unknown> extends AsyncField {
  /** Every read asks the database. */
  static readonly NoCache = 'none';
  /** A key is kept once it has been read. */
  static readonly IncrementalCache = 'incremental';
  /** The first read loads every key. */
  static readonly FullCache = 'full';

  /** The table. Every subclass sets this. */
  static ReferenceName: string = NOT_SET;
  /** The name that the storage was given in `connect`. */
  static StorageName = 'db';

  readonly conditional: Conditional;
  /** The values that a new row starts from. Those that the conditional fixes need not be repeated. */
  readonly initialSet: Readonly<Record<string, unknown>>;

  #cacheMode: CacheMode = 'none';
  #cache = new ValueCache();
  #rowSet: RowSet | undefined;
  #loadingAll: Promise<unknown> | undefined;
  /** What `getDataForKeys` has fetched, for the moment in which it calls `getDataForKey`. */
  #fetched: Found | undefined;

  constructor(conditional: Conditional, initialSet: Readonly<Record<string, unknown>> = {}) {
    super();
    if (!isConditional(conditional)) {
      throw new InvalidArgumentError(
        `${new.target.name} needs a conditional such as db.eq(db.key('user_id'), 7), got ${describeValue(conditional)}.`,
      );
    }
    this.conditional = conditional;
    this.initialSet = Object.freeze(checkColumns('The initial set', initialSet));
  }

  static driver(): Storage {
    return getStorage(this.StorageName);
  }

  get driver(): Storage {
    return (this.constructor as typeof StorageField).driver();
  }

  get reference(): string {
    const { ReferenceName, name } = this.constructor as typeof StorageField;
    if (ReferenceName && ReferenceName !== NOT_SET) return ReferenceName;
    throw new StorageFieldError(
      'REFERENCE_NOT_SET',
      `${name || 'This class'} has not set ReferenceName. Name its table: static override ReferenceName = 'user_settings'.`,
    );
  }

  get cacheMode(): CacheMode {
    return this.#cacheMode;
  }

  /** A frozen copy of what is cached now. It never asks the database. */
  get data(): Readonly<Record<string, unknown>> {
    return Object.freeze(Object.fromEntries([...this.#cache.values].map(([key, read]) => [key, read()])));
  }

  /** Another name for `data`. */
  get virtualData(): Readonly<Record<string, unknown>> {
    return this.data;
  }

  /** The cache belongs to this instance and follows its writes. Inside a transaction, reads always ask the database. */
  setCacheMode(mode: CacheMode): this {
    if (!['none', 'incremental', 'full'].includes(mode)) {
      throw new InvalidArgumentError(
        `The cache mode must be NoCache, IncrementalCache or FullCache, got ${describeValue(mode)}.`,
      );
    }
    if (mode === 'none') this.#cache.reset();
    this.#cacheMode = mode;
    return this;
  }

  /** Loads every key now, in place of what was cached. Inside a transaction it only empties the cache. */
  async cache(): Promise<void> {
    const { storage } = this.rowSet;
    this.#cache.reset();
    if (!storage.currentTransaction) await this.#cache.fill(undefined, () => this.loadReaders(undefined));
  }

  /** Rejects with `UndefinedKeyError` when the key is missing. */
  async getDataForKey(key: string): Promise<Value> {
    return (await this.getDataForUndefinedKey(this.resolveKey(key))) as Value;
  }

  /** One query, and then `getDataForKey` for each key, so that an override of that applies here too. */
  async getDataForKeys<Key extends string>(keys: readonly Key[]): Promise<Record<Key, Value>> {
    if (!Array.isArray(keys)) throw new InvalidArgumentError(`The keys must be an array, got ${describeValue(keys)}.`);
    this.#fetched = await this.#find(keys.map((key: Key) => this.resolveKey(key)));
    const entries = keys.map(async (key: Key) => [key, await this.getDataForKey(key)] as const);
    this.#fetched = undefined;
    return Object.fromEntries(await Promise.all(entries)) as Record<Key, Value>;
  }

  async getDataForUndefinedKey(key: string): Promise<unknown> {
    const read = await this.readerOf(key);
    if (!read) throw new UndefinedKeyError(key, this);
    return read();
  }

  /** A key that is no property of this object is looked up in its data, and so gives a promise. */
  override getValueForUndefinedKey(key: string): unknown {
    return this.getDataForKey(key);
  }

  /** Refuses: a write must be awaited, and this method gives nothing to await. */
  override setValueForUndefinedKey(key: string, _value: unknown): void {
    throw new InvalidArgumentError(
      `${describeValue(key)} is no property. Store data with await setDataForKey(key, value).`,
    );
  }

  /**
   * Reads these keys, or all of them, in one query.
   * @internal
   */
  protected abstract loadReaders(keys: readonly string[] | undefined): Promise<Found>;

  /** @internal */
  protected get rowSet(): RowSet {
    const { reference, driver } = this;
    if (this.#rowSet?.storage !== driver) {
      this.#rowSet = new RowSet(driver, reference, this.conditional);
      this.#cache = new ValueCache();
    }
    return this.#rowSet;
  }

  /** @internal */
  protected async readerOf(alias: string): Promise<Reader | undefined> {
    const key = this.resolveKey(alias);
    const fetched = this.#fetched?.get(key);
    if (fetched) return fetched;
    const found = await this.#find([key]);
    // Asked for one key, the database may answer with another spelling that its collation takes for the same.
    return found.get(key) ?? found.values().next().value;
  }

  /** @internal */
  protected noteWrite(keys: readonly string[]): void {
    const { storage } = this.rowSet;
    this.#cache.noteWrite(storage, keys);
  }

  async #find(keys: readonly string[]): Promise<Found> {
    const { storage } = this.rowSet;
    if (keys.length === 0) return new Map();
    if (this.#cacheMode === 'none' || storage.currentTransaction) return this.loadReaders(keys);
    const cache = this.#cache;
    if (this.#cacheMode === 'full' && !cache.isComplete) {
      await (this.#loadingAll ??= cache
        .fill(undefined, () => this.loadReaders(undefined))
        .finally(() => {
          this.#loadingAll = undefined;
        }));
    }
    const found: Found = new Map();
    const unknown: string[] = [];
    for (const key of keys) {
      const read = cache.values.get(key);
      if (read) found.set(key, read);
      else if (this.#cacheMode !== 'full' || !cache.knows(key)) unknown.push(key);
    }
    return unknown.length === 0
      ? found
      : new Map([...found, ...(await cache.fill(unknown, () => this.loadReaders(unknown)))]);
  }
}
