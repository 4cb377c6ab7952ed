import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import {
  InvalidCriteriaError,
  type Criteria as EngineCriteria,
  type Model,
  type Page,
  type PageOptions,
} from '@medusa/flex-model';
import * as engine from '@medusa/flex-model/engine';
import type { CriteriaList, ModelStore, ModelType } from '@medusa/flex-model/engine';
import type { Params, Table } from '@medusa/storage';
import type { ActiveRecord } from '../active-record';
import { softDeleteIn } from '../behaviors/soft-delete';
import { entriesOf, type Input } from '../model/mass-assignment';
import { metaDataOf, type MetaData } from '../record/meta-data';
import { saveRecords } from '../record/save-records';
import { readTable, storeOn } from '../record/stores';
import type { AttributeName, Matches, RecordClass, Steps, Updates } from '../types/attributes';
import type { Criteria, Many, One, Query } from '../types/criteria';
import type { AnyWith, CheckedWith, Loaded } from '../types/relations';
import { matching, readParams, readQuery, refuseEmptyFilter } from './arguments';
import { criteriaBeforeFind, watchesFinds } from './find-event';
import { countBySql, keysCriteria, populate } from './rows';
import { Scoped } from './scoped';
import { readFilters, readSearchOptions, type SearchOptions } from './search';

type ScopeMethods<C extends RecordClass, M> = C extends { scopes: infer Scopes }
  ? {
      readonly [Name in keyof Scopes]: (
        ...args: Scopes[Name] extends (...args: infer Args) => unknown ? Args : []
      ) => Finder<C, M>;
    }
  : unknown;

/** What `Post.model()` gives: an immutable query, with a method for each named scope. */
export type Finder<C extends RecordClass = RecordClass, M = InstanceType<C>> = BaseFinder<C, M> & ScopeMethods<C, M>;

type Work<T> = (store: ModelStore, type: ModelType, criteria: CriteriaList) => Promise<T>;

export class BaseFinder<C extends RecordClass, M> extends Scoped<C> {
  readonly #isWatched = watchesFinds(this._type.modelClass);

  /** Loads relations with the records: names, dotted paths, or `{ name: criteria }`. */
  with<const W extends readonly AnyWith[]>(...relations: W & NoInfer<CheckedWith<C, W>>): Finder<C, Loaded<C, M, W>> {
    return this.mergeWith({ with: relations as never }) as never;
  }

  find<const W extends AnyWith = never>(query?: Query<C, W>, params?: Params): One<C, M, W> {
    return this.#read(engine.findFirst, readQuery(query, params));
  }

  findAll<const W extends AnyWith = never, I extends AttributeName<C> = never>(
    query?: Query<C, W, I>,
    params?: Params,
  ): Many<C, M, W, I> {
    return this.#read(engine.findAll, readQuery(query, params));
  }

  /** A composite key is an object, or a list in the key's order. */
  findByPk<const W extends AnyWith = never>(key: unknown, query?: Query<C, W>, params?: Params): One<C, M, W> {
    return this.#read((store, type, list) => engine.findByKey(store, type, key, list), readQuery(query, params));
  }

  /** Takes one key, or a list of keys. */
  async findAllByPk<const W extends AnyWith = never, I extends AttributeName<C> = never>(
    keys: unknown,
    query?: Query<C, W, I>,
    params?: Params,
  ): Many<C, M, W, I> {
    return this.#read(engine.findAll, await keysCriteria(this._store, this._type, keys), readQuery(query, params));
  }

  async findByAttributes<const W extends AnyWith = never>(
    attributes: Matches<C>,
    query?: Query<C, W>,
    params?: Params,
  ): One<C, M, W> {
    return this.#read(engine.findFirst, matching(attributes), readQuery(query, params));
  }

  async findAllByAttributes<const W extends AnyWith = never, I extends AttributeName<C> = never>(
    attributes: Matches<C>,
    query?: Query<C, W, I>,
    params?: Params,
  ): Many<C, M, W, I> {
    return this.#read(engine.findAll, matching(attributes), readQuery(query, params));
  }

  /** Your SQL picks the rows, so no scope applies. The relations in `with` are loaded. */
  async findBySql(sql: string, params?: Params): Promise<M | null> {
    return (await this.findAllBySql(sql, params))[0] ?? null;
  }

  findAllBySql(sql: string, params?: Params): Promise<M[]> {
    return this.#read((store, type, list) => engine.queryModelsWith(store, type, sql, readParams(params), list));
  }

  /** Counts all that match, whatever `limit` and `offset` say. */
  count<const W extends AnyWith = never>(query?: Query<C, W>, params?: Params): Promise<number> {
    return this.#read(engine.count, readQuery(query, params));
  }

  async countByAttributes(attributes: Matches<C>, query?: Query<C>, params?: Params): Promise<number> {
    return this.#read(engine.count, matching(attributes), readQuery(query, params));
  }

  /** The number in the first column of the first row. */
  async countBySql(sql: string, params?: Params): Promise<number> {
    return countBySql(this._readingStore, this._type, sql, readParams(params));
  }

  exists<const W extends AnyWith = never>(query?: Query<C, W>, params?: Params): Promise<boolean> {
    return this.#read(engine.exists, readQuery(query, params));
  }

  async paginate<const W extends AnyWith = never>(
    options: Criteria<C, W> & PageOptions = {},
  ): Promise<Page<Loaded<C, M, W>>> {
    const { page, pageSize, ...criteria } = options;
    const work: Work<unknown> = (store, type, list) => engine.paginate(store, type, list, { page, pageSize });
    return this.#read(work, readQuery(isPlainObject(options) ? criteria : options));
  }

  /** Reads in batches, so memory stays bounded. The loop may save and delete as it goes. */
  async *iterate<const W extends AnyWith = never>(
    query?: Query<C, W>,
    params?: Params,
  ): AsyncIterableIterator<Loaded<C, M, W>> {
    const start: Work<unknown> = (store, type, list) => Promise.resolve(engine.iterate(store, type, list));
    yield* await this.#read<AsyncIterable<Loaded<C, M, W>>>(start, readQuery(query, params));
  }

  /** Reads filters as typed into a form, for the attributes that are safe in the `search` scenario. */
  async search(filters?: Input, options: SearchOptions = {}): Promise<Page<M>> {
    const { page, pageSize, order } = readSearchOptions(options);
    const recordClass = this._type.modelClass as typeof ActiveRecord;
    const form = new recordClass();
    form.setScenario('search');
    const where = readFilters(filters, await this.getTableSchema(), form.getSafeAttributeNames());
    const more = recordClass.searchCriteria?.(Object.fromEntries(entriesOf(filters)), { page, pageSize, order });
    return (more ? this.mergeWith(more as never) : this).paginate<never>({ where, order, page, pageSize });
  }

  /** One statement, with no rule or hook. A value may be `db.raw(…)`. Gives the number of rows matched. */
  updateAll(values: Updates<C>, query?: Query<C>, params?: Params): Promise<number> {
    return this.#write((store, type, list) => engine.updateAll(store, type, values, list), readQuery(query, params));
  }

  async updateByPk(keys: unknown, values: Updates<C>, query?: Query<C>, params?: Params): Promise<number> {
    return (await this.#byKeys(keys)).updateAll(values, query, params);
  }

  /** Adds to numbers in the database itself, so that no concurrent step is lost. */
  updateCounters(steps: Steps<C>, query?: Query<C>, params?: Params): Promise<number> {
    return this.#write(
      (store, type, list) => engine.updateCounters(store, type, steps, list),
      readQuery(query, params),
    );
  }

  /** One statement, with no hook. With `softDelete`, it marks the rows. Gives their number. */
  async deleteAll(query?: Query<C>, params?: Params): Promise<number> {
    const soft = softDeleteIn(this._type.modelClass);
    if (!soft) return this.forceDeleteAll(query, params);
    this.#checkFilters(readQuery(query, params));
    const unmarked = this.mergeWith(soft.defaultScope as never);
    return unmarked.updateAll(soft._mark(await this.getTableSchema()) as Updates<C>, query, params);
  }

  async deleteByPk(keys: unknown, query?: Query<C>, params?: Params): Promise<number> {
    return (await this.#byKeys(keys)).deleteAll(query, params);
  }

  async deleteAllByAttributes(attributes: Matches<C>, query?: Query<C>, params?: Params): Promise<number> {
    return this.mergeWith(matching(attributes) as never).deleteAll(query, params);
  }

  /** Removes the rows, even with `softDelete`. */
  forceDeleteAll(query?: Query<C>, params?: Params): Promise<number> {
    return this.#write(engine.deleteAll, readQuery(query, params));
  }

  /** Validates and saves the records in one transaction, all or nothing. On `false`, each has its errors. */
  async saveAll(records: Iterable<InstanceType<C>>, runValidation = true): Promise<boolean> {
    const { modelClass, label } = this._type;
    const isList = typeof records === 'object' && records !== null && Symbol.iterator in records;
    const list: ActiveRecord[] = isList && !(records instanceof modelClass) ? [...records] : [];
    const stray = list.findIndex((record) => !((record as unknown) instanceof modelClass));
    if (!isList || records instanceof modelClass || stray >= 0) {
      const given: unknown = stray >= 0 ? list[stray] : records;
      throw new InvalidArgumentError(`saveAll() takes a list of ${label} records, got ${describeValue(given)}.`);
    }
    const bound = this._hasOwnStore || !list[0] ? undefined : engine.boundStore(list[0]);
    return saveRecords(bound ? storeOn(bound.storage) : this._store, list, { validates: runValidation });
  }

  /** A stored record from a row that you already have, with no query for it. */
  async populateRecord(row: object | null | undefined, callAfterFind = true): Promise<InstanceType<C> | null> {
    return row ? (await this.populateRecords([row], callAfterFind))[0]! : null;
  }

  async populateRecords(rows: readonly object[], callAfterFind = true): Promise<InstanceType<C>[]> {
    const records: Model[] = await populate(this._store, this._type, rows, callAfterFind);
    return records as InstanceType<C>[];
  }

  async getTableSchema(): Promise<Table> {
    return readTable(this._store, this._type);
  }

  async getMetaData(): Promise<MetaData> {
    return metaDataOf(this._type, await this.getTableSchema());
  }

  async refreshMetaData(): Promise<MetaData> {
    return metaDataOf(this._type, await readTable(this._store, this._type, true));
  }

  async #byKeys(keys: unknown): Promise<this> {
    return this.mergeWith((await keysCriteria(this._store, this._type, keys)) as never);
  }

  /** Not `async`, which would cost each find by key three more promises. */
  #read<T = never>(work: Work<unknown>, ...more: (EngineCriteria | undefined)[]): Promise<T> {
    try {
      const { _readingStore: store, _type: type } = this;
      const list = this._criteriaWith(more);
      if (!this.#isWatched) return work(store, type, list) as Promise<T>;
      const added = Promise.resolve(criteriaBeforeFind(type.modelClass, store));
      return added.then((criteria) => work(store, type, [...criteria.map(engine.asScope), ...list]) as Promise<T>);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  #checkFilters(criteria: EngineCriteria | undefined): void {
    for (const it of [...this.getDbCriteria(), criteria]) refuseEmptyFilter(it);
    if (!this._wasEmptied || criteria) return;
    throw new InvalidCriteriaError(
      'resetScope() dropped the criteria before it, so every row would change. Call it first.',
    );
  }

  async #write(work: Work<number>, criteria: EngineCriteria | undefined): Promise<number> {
    this.#checkFilters(criteria);
    return work(this._store, this._type, this._criteriaWith([criteria]));
  }
}
