import type { ComponentEvent } from '@medusa/core-object';
import type { Criteria, RelationCriteria, RelationDeclaration } from '@medusa/flex-model';
import {
  assumeNew,
  bindToStore,
  changedAttributes,
  FACE,
  hasAttribute,
  isNew,
  pickAttributes,
  saveCounters,
  storedValue,
  typeOf,
  type Face,
} from '@medusa/flex-model/engine';
import type { Storage, Table } from '@medusa/storage';
import type { FindEvent } from './finder/find-event';
import type { SearchOptions } from './finder/search';
import { StaticFinder } from './finder/static-finder';
import type { Awaitable } from './model/awaitable';
import { readOptions, takeLoadingFlag } from './model/construction';
import { ask, tell } from './model/events';
import { peekState } from './model/state';
import { markAsBase } from './model/values';
import { recordFace } from './record/face';
import { fill } from './record/fill';
import { currentKey, isSameRow, keyAttributes, pointAtRow, storedKey } from './record/keys';
import { metaDataOf, type MetaData } from './record/meta-data';
import { addRelatedRecord, getRelated, loadedRelation } from './record/related';
import { knownTable, readTable, storeFor, storeOn } from './record/stores';
import * as writes from './record/writes';
import type { RecordClass, Values } from './types/attributes';

export interface RecordOptions {
  scenario?: string | undefined;
  /** Where the record is saved, in place of the storage that its class names. */
  storage?: Storage | undefined;
}

type Names = readonly string[] | null;

/** A row of an existing table. Its columns are its own properties. */
export class ActiveRecord extends StaticFinder {
  static readonly BELONGS_TO = 'belongsTo';
  static readonly HAS_ONE = 'hasOne';
  static readonly HAS_MANY = 'hasMany';
  static readonly MANY_MANY = 'manyMany';
  static readonly STAT = 'stat';

  /** The `name` that was given to `connect`. */
  static storageName = 'db';

  /** @internal */
  static readonly [FACE]: Face = recordFace;

  static {
    markAsBase(this);
  }

  /** Define this to pick a subclass by a row's values. It gives an empty record, which the row then fills. */
  static instantiate?(attributes: Record<string, unknown>): ActiveRecord;

  /** Define this to add criteria to `search()`, for filters that are not columns. It gets them all, unchecked. */
  static searchCriteria?(filters: Record<string, unknown>, options: SearchOptions): Criteria | undefined;

  /** A new record with these attributes, safe or not. Outside data goes through `setAttributes`. */
  static build<C extends RecordClass>(this: C, attributes: Values<C>, options?: RecordOptions): InstanceType<C> {
    return fill(new this(options), attributes) as InstanceType<C>;
  }

  /** Takes the scenario's name, or `{ scenario, storage }`. */
  constructor(options?: RecordOptions | string) {
    super();
    const isForRow = takeLoadingFlag();
    if (options !== undefined) {
      const { scenario, storage } = readOptions(new.target.name, options, ['scenario', 'storage']);
      if (scenario !== undefined) this.setScenario(scenario);
      if (storage !== undefined) bindToStore(this, storeOn(storage));
    }
    this.finishConstruction(!isForRow);
  }

  /** `insert` while the record is new and `update` once it is stored, unless another is set. */
  override getScenario(): string {
    const state = peekState(this);
    return state?.scenario ?? (isNew(this) || state?.isBeingInserted ? 'insert' : 'update');
  }

  /** Stays true until the `afterSave` of the insert has run. */
  get isNewRecord(): boolean {
    return this.getIsNewRecord();
  }

  set isNewRecord(value: boolean) {
    this.setIsNewRecord(value);
  }

  getIsNewRecord(): boolean {
    return isNew(this) || peekState(this)?.isBeingInserted === true;
  }

  /** `true` makes the next save insert a copy. `false` makes it update the row that has this record's key. */
  setIsNewRecord(value: boolean): void {
    if (value) assumeNew(this);
    else if (isNew(this)) pointAtRow(this, currentKey(this));
  }

  /** One value, or an object for a composite key. */
  get primaryKey(): unknown {
    return this.getPrimaryKey();
  }

  set primaryKey(key: unknown) {
    this.setPrimaryKey(key);
  }

  getPrimaryKey(): unknown {
    return currentKey(this);
  }

  setPrimaryKey(key: unknown): void {
    fill(this, keyAttributes(this, key));
  }

  /** The key that the row has in the database: `null` for a new record. */
  get oldPrimaryKey(): unknown {
    return this.getOldPrimaryKey();
  }

  set oldPrimaryKey(key: unknown) {
    this.setOldPrimaryKey(key);
  }

  getOldPrimaryKey(): unknown {
    return storedKey(this);
  }

  setOldPrimaryKey(key: unknown): void {
    pointAtRow(this, key);
  }

  /** Whether both have the same table and the same key. */
  equals(other: ActiveRecord | null | undefined): boolean {
    return other instanceof ActiveRecord && isSameRow(this, other);
  }

  /** The table's columns. Until the table has been read: the attributes that are set or have a rule. */
  override attributeNames(): string[] {
    return knownTable(this)?.columns.map(({ name }) => name) ?? super.attributeNames();
  }

  hasAttribute(name: string): boolean {
    const table = knownTable(this);
    return table ? table.column(name) !== undefined : hasAttribute(this, name);
  }

  /** Every column, those named, or with `false` or `null` only the columns that have been read or set. */
  override getAttributes(names: Names | boolean = true): Record<string, unknown> {
    if (names) return super.getAttributes(names === true ? undefined : names);
    return pickAttributes(this, (name) => this.hasAttribute(name));
  }

  /** The attribute as the database last had it. */
  getOldAttribute(name: string): unknown {
    return storedValue(this, name);
  }

  /** What a save would write. */
  getDirtyAttributes(): Record<string, unknown> {
    return this.getAttributes(changedAttributes(this, knownTable(this)).names);
  }

  /** Gives a new record the columns' constant defaults now. A save fetches all defaults anyway. */
  async loadDefaultValues(): Promise<this> {
    await writes.loadDefaultValues(this);
    return this;
  }

  /** Loads once, then remembers. With `criteria` it always asks the database, and remembers nothing. */
  getRelated<Name extends keyof this & string>(
    name: Name,
    refresh?: boolean,
    criteria?: RelationCriteria,
  ): Promise<this[Name]>;
  getRelated<T = unknown>(name: string, refresh?: boolean, criteria?: RelationCriteria): Promise<T>;
  getRelated(name: string, refresh = false, criteria?: RelationCriteria): Promise<unknown> {
    return getRelated(this, name, refresh, criteria);
  }

  /** Whether the relation has been loaded or assigned. */
  hasRelated(name: string): boolean {
    return loadedRelation(this, name) !== undefined;
  }

  /** Adds a record that the database already links to this one. To make a link, assign to the relation or push to it. */
  addRelatedRecord(name: string, record: unknown): void {
    addRelatedRecord(this, name, record);
  }

  getActiveRelation(name: string): RelationDeclaration | null {
    const { relations = {} } = typeOf(this).modelClass;
    return Object.hasOwn(relations, name) ? relations[name]! : null;
  }

  override async validate(attributes?: Names, clearErrors?: boolean): Promise<boolean> {
    await this.getTableSchema();
    return super.validate(attributes, clearErrors);
  }

  /**
   * Validates, then writes the record and the changed records in its relations, all or nothing. Resolves `false` when
   * a rule or a hook says no. With `attributes`, only those are checked and written.
   */
  async save(runValidation = true, attributes?: Names): Promise<boolean> {
    return writes.saveRecord(this, runValidation, attributes);
  }

  /** Throws a `ValidationError` where `save` resolves `false`. */
  async saveOrFail(attributes?: Names): Promise<this> {
    if (await this.save(true, attributes)) return this;
    throw writes.refusalOf(this);
  }

  /** Saves a new record with no validation. */
  async insert(attributes?: Names): Promise<boolean> {
    writes.requireNew(this);
    return writes.saveRecord(this, false, attributes);
  }

  /** Saves a stored record with no validation. */
  async update(attributes?: Names): Promise<boolean> {
    writes.requireStored(this, 'update');
    return writes.saveRecord(this, false, attributes);
  }

  /** Writes the attributes named, or sets and writes those given, with no rule, hook or event. */
  saveAttributes(attributes: readonly string[] | Readonly<Record<string, unknown>>): Promise<boolean> {
    return writes.saveAttributes(this, attributes);
  }

  /** Adds to numbers in the database itself, and takes the results. Resolves `false` when the row is gone. */
  async saveCounters(steps: Readonly<Record<string, number | bigint>>): Promise<boolean> {
    writes.requireStored(this, 'saveCounters');
    return saveCounters(storeFor(this), this, steps);
  }

  /** Resolves `false` when a hook says no or the row is gone. Afterwards the record is a new one. */
  delete(): Promise<boolean> {
    return writes.deleteRecord(this);
  }

  /** Reads the row again and forgets the loaded relations. Resolves `false` when the row is gone. */
  refresh(): Promise<boolean> {
    return writes.refreshRecord(this);
  }

  tableName(): string {
    return typeOf(this).table;
  }

  get dbConnection(): Storage {
    return this.getDbConnection();
  }

  getDbConnection(): Storage {
    return storeFor(this).storage;
  }

  async getTableSchema(): Promise<Table> {
    return readTable(storeFor(this), typeOf(this));
  }

  async getMetaData(): Promise<MetaData> {
    return metaDataOf(typeOf(this), await this.getTableSchema());
  }

  async refreshMetaData(): Promise<MetaData> {
    return metaDataOf(typeOf(this), await readTable(storeFor(this), typeOf(this), true));
  }

  /** Runs after validation and before the transaction. `false` stops the save. Call the parent's, which raises the event. */
  protected beforeSave(): Awaitable<boolean> {
    return ask(this, 'onBeforeSave');
  }

  /** Runs inside the transaction: throwing undoes the save. */
  protected afterSave(): Awaitable<void> {
    return tell(this, 'onAfterSave');
  }

  /** `false` stops the delete. */
  protected beforeDelete(): Awaitable<boolean> {
    return ask(this, 'onBeforeDelete');
  }

  /** Runs inside the transaction: throwing undoes the delete. */
  protected afterDelete(): Awaitable<void> {
    return tell(this, 'onAfterDelete');
  }

  /** Runs on a blank record before each find or count of this class, in relations too. */
  protected beforeFind(event: FindEvent): Awaitable<void> {
    return tell(this, 'onBeforeFind', event);
  }

  /** Runs once the record and the relations asked for are loaded. */
  protected afterFind(): Awaitable<void> {
    return tell(this, 'onAfterFind');
  }

  onBeforeSave(event?: ComponentEvent): Promise<unknown> {
    return this.raiseEvent('onBeforeSave', event);
  }

  onAfterSave(event?: ComponentEvent): Promise<unknown> {
    return this.raiseEvent('onAfterSave', event);
  }

  onBeforeDelete(event?: ComponentEvent): Promise<unknown> {
    return this.raiseEvent('onBeforeDelete', event);
  }

  onAfterDelete(event?: ComponentEvent): Promise<unknown> {
    return this.raiseEvent('onAfterDelete', event);
  }

  onBeforeFind(event?: FindEvent): Promise<unknown> {
    return this.raiseEvent('onBeforeFind', event);
  }

  onAfterFind(event?: ComponentEvent): Promise<unknown> {
    return this.raiseEvent('onAfterFind', event);
  }
}
