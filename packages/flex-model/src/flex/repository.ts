import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { getStorage, type Params, type Row, type Storage } from '@medusa/storage';
import type { Criteria } from '../criteria/criteria';
import { checkCriteria } from '../criteria/query';
import { selectListFor } from '../hydration/labels';
import { queryModels } from '../hydration/query-models';
import { toAttributes } from '../hydration/row-set';
import type { Model, ModelClass } from '../model/model';
import { typeFor, type ModelType } from '../model/model-type';
import { deleteModels } from '../persistence/delete';
import { saveModels } from '../persistence/save';
import * as finders from '../query/finders';
import type { Page, PageOptions } from '../query/finders';
import { bindToStore, ModelStore } from '../store';
import { defaultStoreOn, isProduction, setDefaultStore } from './default-stores';
import { Flex } from './flex';

/** A table's name, which gives plain `Flex` models, or a model class. */
export type Target<M extends Model = Flex> = string | ModelClass<M>;

export interface RepositoryOptions {
  /** Stops all schema changes. The default is whether `NODE_ENV` is `production`. */
  frozen?: boolean | undefined;
}

export interface UpsertOptions {
  /** The columns that find the row: the primary key unless given. They need a unique index, which a fluid schema makes. */
  by?: string | readonly string[];
}

export interface QueryOptions<M extends Model> {
  class?: ModelClass<M>;
  table?: string;
  /** The main model's alias in the labels: its table or `t` unless given. */
  alias?: string;
}

const typeOfTarget = (target: Target<Model>): ModelType =>
  typeof target === 'string' ? typeFor(Flex, target) : typeFor(target);

const repositories = new WeakMap<ModelStore, FlexRepository>();

/** Stores and finds models. While it is fluid, tables and columns follow what is saved. */
export class FlexRepository {
  readonly storage: Storage;
  readonly #store: ModelStore;

  constructor(storage: Storage = getStorage(), { frozen }: RepositoryOptions = {}) {
    if (typeof storage?.read !== 'function') {
      throw new InvalidArgumentError(`Expected what "await connect(url)" gives, got ${describeValue(storage)}.`);
    }
    this.storage = storage;
    this.#store = new ModelStore(storage, frozen ?? isProduction());
    setDefaultStore(this.#store);
    repositories.set(this.#store, this);
  }

  /** The newest repository on the storage of that name. If it has none, one is made. */
  static get(storageName?: string): FlexRepository {
    const storage = getStorage(storageName);
    return repositories.get(defaultStoreOn(storage)) ?? new FlexRepository(storage);
  }

  get frozen(): boolean {
    return this.#store.frozen;
  }

  /** Stops all schema changes: from now on an unknown field or table is an error. */
  freeze(): this {
    this.#store.frozen = true;
    return this;
  }

  /** A new model, not yet saved. */
  create<M extends Model = Flex>(target: Target<M>, data: object = {}): M {
    const type = typeOfTarget(target);
    const model = type.face.build(type, toAttributes(data));
    bindToStore(model, this.#store);
    return model as M;
  }

  /** Stores the model and the changed graph around it. Resolves `false`, writing nothing, when a hook says no. */
  save(model: Model): Promise<boolean> {
    return saveModels(this.#store, [model]);
  }

  /** All or nothing. */
  saveCollection(models: Iterable<Model>): Promise<boolean> {
    return saveModels(this.#store, models);
  }

  /** Like `save`, but a new model that meets a row with the same key updates that row, atomically, and becomes it. */
  async upsert(models: Model | readonly Model[], { by }: UpsertOptions = {}): Promise<boolean> {
    const upsertBy = by === undefined ? 'key' : typeof by === 'string' ? [by] : by;
    if (upsertBy.length === 0) throw new InvalidArgumentError('An upsert needs at least one column in "by".');
    return saveModels(this.#store, Array.isArray(models) ? models : [models as Model], { upsertBy });
  }

  /** Resolves `false` when `preDelete()` says no. Afterwards the model is a new one. */
  delete(model: Model): Promise<boolean> {
    return this.deleteCollection([model]);
  }

  /** All or nothing. */
  async deleteCollection(models: Iterable<Model>): Promise<boolean> {
    return (await deleteModels(this.#store, models)) !== false;
  }

  find<M extends Model = Flex>(target: Target<M>, criteria: Criteria & { index: string }): Promise<Record<string, M>>;
  find<M extends Model = Flex>(target: Target<M>, criteria?: Criteria): Promise<M[]>;
  async find(target: Target<Model>, criteria?: Criteria): Promise<Model[] | Record<string, Model>> {
    return finders.findAll(this.#store, typeOfTarget(target), [criteria]);
  }

  async findOne<M extends Model = Flex>(target: Target<M>, criteria?: Criteria): Promise<M | null> {
    return (await finders.findFirst(this.#store, typeOfTarget(target), [criteria])) as M | null;
  }

  /** A composite key is an object, or a list in the key's order. */
  async findByPk<M extends Model = Flex>(target: Target<M>, key: unknown, criteria?: Criteria): Promise<M | null> {
    return (await finders.findByKey(this.#store, typeOfTarget(target), key, [criteria])) as M | null;
  }

  /** Counts all the models that match, whatever `limit` and `offset` say. */
  async count(target: Target<Model>, criteria?: Criteria): Promise<number> {
    return finders.count(this.#store, typeOfTarget(target), [criteria]);
  }

  async exists(target: Target<Model>, criteria?: Criteria): Promise<boolean> {
    return finders.exists(this.#store, typeOfTarget(target), [criteria]);
  }

  async paginate<M extends Model = Flex>(target: Target<M>, options: Criteria & PageOptions = {}): Promise<Page<M>> {
    if (!isPlainObject(options)) checkCriteria(options);
    const { page, pageSize, ...criteria } = options;
    return (await finders.paginate(this.#store, typeOfTarget(target), [criteria], { page, pageSize })) as Page<M>;
  }

  /** Reads in batches, in key order unless told otherwise. The loop may save and delete as it goes. */
  iterate<M extends Model = Flex>(target: Target<M>, criteria?: Criteria): AsyncIterableIterator<M> {
    return finders.iterate(this.#store, typeOfTarget(target), [criteria]) as AsyncIterableIterator<M>;
  }

  /** Runs your SQL. With a class or a table, rows keyed `alias.field` become graphs of models. */
  query<M extends Model = Flex>(sql: string, params: Params | undefined, options: QueryOptions<M>): Promise<M[]>;
  query(sql: string, params?: Params): Promise<Row[]>;
  async query(sql: string, params?: Params, options?: QueryOptions<Model>): Promise<unknown[]> {
    if (!options) return this.storage.query(sql, params);
    return queryModels(this.#store, typeFor(options.class ?? Flex, options.table), sql, params, options.alias);
  }

  /** A select list of every column of the tables, labelled `alias.field`. `{ alias: table }` gives a table another name. */
  async columns(...targets: (Target<Model> | Readonly<Record<string, Target<Model>>>)[]): Promise<string> {
    const tables = targets.flatMap((target) =>
      typeof target === 'object'
        ? Object.entries(target).map(([alias, it]) => [alias, typeOfTarget(it)] as const)
        : [[typeOfTarget(target).table, typeOfTarget(target)] as const],
    );
    return selectListFor(this.#store, tables);
  }

  /** Everything awaited inside joins it. After a rollback, models are as new or as dirty as they were before. */
  transaction<T>(work: () => Promise<T> | T): Promise<T> {
    return this.storage.transaction(work);
  }
}
