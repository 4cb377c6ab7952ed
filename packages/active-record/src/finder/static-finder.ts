import type { ModelClass, Page, PageOptions } from '@medusa/flex-model';
import { typeFor } from '@medusa/flex-model/engine';
import type { Params, Storage, Table } from '@medusa/storage';
import type { QueryCache } from '../cache/registry';
import type { Input } from '../model/mass-assignment';
import { ValidatedModel } from '../model/validated-model';
import type { MetaData } from '../record/meta-data';
import type { AttributeName, Matches, RecordClass, Steps, Updates, Where } from '../types/attributes';
import type { Criteria, Many, One, Query } from '../types/criteria';
import type { AnyWith, CheckedWith, Loaded } from '../types/relations';
import type { Finder } from './finder';
import { rootFinder } from './root-finder';
import type { SearchOptions } from './search';

/** The finder's methods as statics: `Post.findAll()` is `Post.model().findAll()`. */
export abstract class StaticFinder extends ValidatedModel {
  /** The class's finder, which also has a method for each named scope. */
  static model<C extends RecordClass>(this: C): Finder<C> {
    return rootFinder(this);
  }

  /** The static `table`, or else the class's name. */
  static tableName(this: ModelClass): string {
    return typeFor(this).table;
  }

  static using<C extends RecordClass>(this: C, storage: Storage): Finder<C> {
    return rootFinder(this).using(storage);
  }

  static with<C extends RecordClass, const W extends readonly AnyWith[]>(
    this: C,
    ...relations: W & NoInfer<CheckedWith<C, W>>
  ): Finder<C, Loaded<C, InstanceType<C>, W>> {
    return rootFinder(this).with(...(relations as never as [])) as never;
  }

  static where<C extends RecordClass>(this: C, where: Where<C>): Finder<C> {
    return rootFinder(this).where(where);
  }

  static mergeWith<C extends RecordClass, const W extends AnyWith = never>(
    this: C,
    criteria: Query<C, W>,
    params?: Params,
  ): Finder<C> {
    return rootFinder(this).mergeWith<W>(criteria, params);
  }

  static together<C extends RecordClass>(this: C): Finder<C> {
    return rootFinder(this).together();
  }

  static resetScope<C extends RecordClass>(this: C, resetDefault?: boolean): Finder<C> {
    return rootFinder(this).resetScope(resetDefault);
  }

  static withDeleted<C extends RecordClass>(this: C): Finder<C> {
    return rootFinder(this).withDeleted();
  }

  static onlyDeleted<C extends RecordClass>(this: C): Finder<C> {
    return rootFinder(this).onlyDeleted();
  }

  static cache<C extends RecordClass>(this: C, seconds: number, cache?: QueryCache): Finder<C> {
    return rootFinder(this).cache(seconds, cache);
  }

  static find<C extends RecordClass, const W extends AnyWith = never>(
    this: C,
    query?: Query<C, W>,
    params?: Params,
  ): One<C, InstanceType<C>, W> {
    return rootFinder(this).find<W>(query, params);
  }

  static findAll<C extends RecordClass, const W extends AnyWith = never, I extends AttributeName<C> = never>(
    this: C,
    query?: Query<C, W, I>,
    params?: Params,
  ): Many<C, InstanceType<C>, W, I> {
    return rootFinder(this).findAll<W, I>(query, params);
  }

  static findByPk<C extends RecordClass, const W extends AnyWith = never>(
    this: C,
    key: unknown,
    query?: Query<C, W>,
    params?: Params,
  ): One<C, InstanceType<C>, W> {
    return rootFinder(this).findByPk<W>(key, query, params);
  }

  static findAllByPk<C extends RecordClass, const W extends AnyWith = never, I extends AttributeName<C> = never>(
    this: C,
    keys: unknown,
    query?: Query<C, W, I>,
    params?: Params,
  ): Many<C, InstanceType<C>, W, I> {
    return rootFinder(this).findAllByPk<W, I>(keys, query, params);
  }

  static findByAttributes<C extends RecordClass, const W extends AnyWith = never>(
    this: C,
    attributes: Matches<C>,
    query?: Query<C, W>,
    params?: Params,
  ): One<C, InstanceType<C>, W> {
    return rootFinder(this).findByAttributes<W>(attributes, query, params);
  }

  static findAllByAttributes<
    C extends RecordClass,
    const W extends AnyWith = never,
    I extends AttributeName<C> = never,
  >(this: C, attributes: Matches<C>, query?: Query<C, W, I>, params?: Params): Many<C, InstanceType<C>, W, I> {
    return rootFinder(this).findAllByAttributes<W, I>(attributes, query, params);
  }

  static findBySql<C extends RecordClass>(this: C, sql: string, params?: Params): Promise<InstanceType<C> | null> {
    return rootFinder(this).findBySql(sql, params);
  }

  static findAllBySql<C extends RecordClass>(this: C, sql: string, params?: Params): Promise<InstanceType<C>[]> {
    return rootFinder(this).findAllBySql(sql, params);
  }

  static count<C extends RecordClass, const W extends AnyWith = never>(
    this: C,
    query?: Query<C, W>,
    params?: Params,
  ): Promise<number> {
    return rootFinder(this).count<W>(query, params);
  }

  static countByAttributes<C extends RecordClass>(
    this: C,
    attributes: Matches<C>,
    query?: Query<C>,
    params?: Params,
  ): Promise<number> {
    return rootFinder(this).countByAttributes(attributes, query, params);
  }

  static countBySql(this: RecordClass, sql: string, params?: Params): Promise<number> {
    return rootFinder(this).countBySql(sql, params);
  }

  static exists<C extends RecordClass, const W extends AnyWith = never>(
    this: C,
    query?: Query<C, W>,
    params?: Params,
  ): Promise<boolean> {
    return rootFinder(this).exists<W>(query, params);
  }

  static paginate<C extends RecordClass, const W extends AnyWith = never>(
    this: C,
    options?: Criteria<C, W> & PageOptions,
  ): Promise<Page<Loaded<C, InstanceType<C>, W>>> {
    return rootFinder(this).paginate<W>(options);
  }

  static iterate<C extends RecordClass, const W extends AnyWith = never>(
    this: C,
    query?: Query<C, W>,
    params?: Params,
  ): AsyncIterableIterator<Loaded<C, InstanceType<C>, W>> {
    return rootFinder(this).iterate<W>(query, params);
  }

  static search<C extends RecordClass>(
    this: C,
    filters?: Input,
    options?: SearchOptions,
  ): Promise<Page<InstanceType<C>>> {
    return rootFinder(this).search(filters, options);
  }

  static updateAll<C extends RecordClass>(
    this: C,
    values: Updates<C>,
    query?: Query<C>,
    params?: Params,
  ): Promise<number> {
    return rootFinder(this).updateAll(values, query, params);
  }

  static updateByPk<C extends RecordClass>(
    this: C,
    keys: unknown,
    values: Updates<C>,
    query?: Query<C>,
    params?: Params,
  ): Promise<number> {
    return rootFinder(this).updateByPk(keys, values, query, params);
  }

  static updateCounters<C extends RecordClass>(
    this: C,
    steps: Steps<C>,
    query?: Query<C>,
    params?: Params,
  ): Promise<number> {
    return rootFinder(this).updateCounters(steps, query, params);
  }

  static deleteAll<C extends RecordClass>(this: C, query?: Query<C>, params?: Params): Promise<number> {
    return rootFinder(this).deleteAll(query, params);
  }

  static deleteByPk<C extends RecordClass>(this: C, keys: unknown, query?: Query<C>, params?: Params): Promise<number> {
    return rootFinder(this).deleteByPk(keys, query, params);
  }

  static deleteAllByAttributes<C extends RecordClass>(
    this: C,
    attributes: Matches<C>,
    query?: Query<C>,
    params?: Params,
  ): Promise<number> {
    return rootFinder(this).deleteAllByAttributes(attributes, query, params);
  }

  static forceDeleteAll<C extends RecordClass>(this: C, query?: Query<C>, params?: Params): Promise<number> {
    return rootFinder(this).forceDeleteAll(query, params);
  }

  static saveAll<C extends RecordClass>(
    this: C,
    records: Iterable<InstanceType<C>>,
    runValidation?: boolean,
  ): Promise<boolean> {
    return rootFinder(this).saveAll(records, runValidation);
  }

  static populateRecord<C extends RecordClass>(
    this: C,
    row: object | null | undefined,
    callAfterFind?: boolean,
  ): Promise<InstanceType<C> | null> {
    return rootFinder(this).populateRecord(row, callAfterFind);
  }

  static populateRecords<C extends RecordClass>(
    this: C,
    rows: readonly object[],
    callAfterFind?: boolean,
  ): Promise<InstanceType<C>[]> {
    return rootFinder(this).populateRecords(rows, callAfterFind);
  }

  static getDbConnection(this: RecordClass): Storage {
    return rootFinder(this).getDbConnection();
  }

  static getTableSchema(this: RecordClass): Promise<Table> {
    return rootFinder(this).getTableSchema();
  }

  static getMetaData(this: RecordClass): Promise<MetaData> {
    return rootFinder(this).getMetaData();
  }

  static refreshMetaData(this: RecordClass): Promise<MetaData> {
    return rootFinder(this).refreshMetaData();
  }
}
