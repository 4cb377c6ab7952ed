import { CoreObject, describeValue, InvalidArgumentError, ParameterType } from '@medusa/core-object';
import { getStorage, type Storage } from '@medusa/storage';
import { checkRecord } from '../rows/arguments';
import { SettingsTable } from './settings-table';
import { checkName, decodeSetting, encodeSetting } from './values';

export interface SettingsOptions<Defaults extends object = object, Inherited extends object = object> {
  /** What a key reads as while neither this owner nor a parent has stored it. They also give the keys their types. */
  defaults?: Defaults;
  /** Other `Settings`, asked for each key that this owner has not stored. */
  parent?: { readonly owner: string; readonly defaults: Inherited };
  /** A storage, or its name. The default is the parent's, or else `'db'`. */
  storage?: Storage | string;
  /** The default is the parent's, or else `'medusa_settings'`. */
  table?: string;
}

/** The type of a key's default, or `Otherwise` for a key that has none. */
export type SettingValue<Known, Key, Otherwise = unknown> = Key extends keyof Known ? Known[Key] : Otherwise;

/** Any text, with the known keys offered by editors. */
export type SettingKey<Known> = (keyof Known & string) | (string & Record<never, never>);

const OPTIONS = {
  defaults: { type: ParameterType.Any },
  parent: { type: ParameterType.Any },
  storage: { type: ParameterType.Any },
  table: { type: ParameterType.String, min: 1 },
} as const;

/**
 * The settings of one owner, such as `'user:7'`. A key reads as the nearest stored value, then the nearest default.
 * Nothing is cached, so every process sees a change at once.
 */
export class Settings<Defaults extends object = object, Inherited extends object = object> extends CoreObject {
  readonly owner: string;
  readonly #parent: Settings | undefined;
  /** As JSON text, so that each reader gets a copy. The parents' are included. */
  readonly #defaults: ReadonlyMap<string, string>;
  readonly #storage: Storage | string;
  readonly #tableName: string;

  constructor(owner: string, options: SettingsOptions<Defaults, Inherited> = {}) {
    super();
    this.owner = checkName('owner', owner);
    const { defaults, parent, storage, table } = this.processParameters(OPTIONS, options);
    if (parent !== undefined && !(parent instanceof Settings)) {
      throw new InvalidArgumentError(`parent must be a Settings, got ${describeValue(parent)}.`);
    }
    if (storage !== undefined && typeof storage !== 'string' && !(storage as Storage).schema) {
      throw new InvalidArgumentError(`storage must be a storage or its name, got ${describeValue(storage)}.`);
    }
    this.#parent = parent as Settings | undefined;
    this.#storage = (storage as Storage | string | undefined) ?? (parent ? parent.#storage : 'db');
    this.#tableName = table ?? (parent ? parent.#tableName : 'medusa_settings');
    const own = Object.entries(checkRecord('defaults', defaults ?? {})).filter(([, value]) => value !== undefined);
    this.#defaults = new Map([
      ...(parent ? parent.#defaults : []),
      ...own.map(([key, value]) => [checkName('key', key), encodeSetting(key, value)] as const),
    ]);
  }

  /** A copy of the defaults, over those of the parents. */
  get defaults(): Defaults & Inherited {
    return this.#decodeAll(this.#defaults) as Defaults & Inherited;
  }

  /** `undefined` when the key is stored nowhere and has no default. */
  async get<Key extends SettingKey<Defaults & Inherited>>(key: Key): Promise<SettingValue<Defaults & Inherited, Key>> {
    const stored = (await this.#table.read(checkName('key', key))).get(key);
    return (await this.#resolve(key, stored)) as SettingValue<Defaults & Inherited, Key>;
  }

  /** Every key that `get` has a value for. */
  async all(): Promise<Defaults & Inherited & Record<string, unknown>> {
    return { ...this.defaults, ...(await this.#allStored()) };
  }

  /** True when this owner itself has stored the key. */
  async has(key: SettingKey<Defaults & Inherited>): Promise<boolean> {
    return (await this.#table.read(checkName('key', key))).size > 0;
  }

  /** Stores any JSON value, with `Date`, `bigint` and `Buffer` at any depth. */
  async set<Key extends SettingKey<Defaults & Inherited>>(
    key: Key,
    value: SettingValue<Defaults & Inherited, Key>,
  ): Promise<void> {
    await this.#table.write(checkName('key', key), encodeSetting(key, value));
  }

  /**
   * Stores what `change` makes of the value that `get` would give, and returns it. This is atomic across processes.
   * `change` runs once, in a transaction, while other writers of this owner wait. For a key without a default, its
   * parameter takes the type that you give it, as in `(n = 0) => n + 1`.
   */
  async update<Key extends SettingKey<Defaults & Inherited>>(
    key: Key,
    change: (
      current: SettingValue<Defaults & Inherited, Key, never>,
    ) => SettingValue<Defaults & Inherited, Key> | Promise<SettingValue<Defaults & Inherited, Key>>,
  ): Promise<SettingValue<Defaults & Inherited, Key>> {
    type Value = SettingValue<Defaults & Inherited, Key>;
    if (typeof change !== 'function') {
      throw new InvalidArgumentError(`update needs a function that gives the new value, got ${describeValue(change)}.`);
    }
    const text = await this.#table.update(checkName('key', key), async (stored) =>
      encodeSetting(key, await change((await this.#resolve(key, stored)) as never)),
    );
    return decodeSetting(this.owner, key, text) as Value;
  }

  /** Removes this owner's value, so that the key reads as the parent's or the default again. True when there was one. */
  async delete(key: SettingKey<Defaults & Inherited>): Promise<boolean> {
    return (await this.#table.delete(checkName('key', key))) > 0;
  }

  /** Removes all that this owner has stored, and gives the number of keys. */
  async clear(): Promise<number> {
    return this.#table.delete();
  }

  /** Makes the table now. Call it at start-up if the first write may come inside a transaction on MariaDB. */
  async prepare(): Promise<void> {
    await this.#table.create();
  }

  get #table(): SettingsTable {
    const storage = typeof this.#storage === 'string' ? getStorage(this.#storage) : this.#storage;
    return new SettingsTable(storage, this.#tableName, this.owner);
  }

  async #resolve(key: string, stored: string | undefined): Promise<unknown> {
    if (stored !== undefined) return decodeSetting(this.owner, key, stored);
    for (let level = this.#parent; level; level = level.#parent) {
      const inherited = (await level.#table.read(key)).get(key);
      if (inherited !== undefined) return decodeSetting(level.owner, key, inherited);
    }
    const fallback = this.#defaults.get(key);
    return fallback === undefined ? undefined : decodeSetting(this.owner, key, fallback);
  }

  async #allStored(): Promise<Record<string, unknown>> {
    const inherited = this.#parent ? await this.#parent.#allStored() : {};
    return { ...inherited, ...this.#decodeAll(await this.#table.read()) };
  }

  #decodeAll(texts: ReadonlyMap<string, string>): Record<string, unknown> {
    return Object.fromEntries([...texts].map(([key, text]) => [key, decodeSetting(this.owner, key, text)]));
  }
}
