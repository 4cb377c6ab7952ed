import type { Column, Table } from '@medusa/storage';
import type { Criteria } from '../criteria/criteria';
import type { Relation } from '../relations/relation';
import type { ModelStore } from '../store';
import type { Model, ModelClass } from './model';
import type { ModelType } from './model-type';

export type Attributes = Record<string, unknown>;
export type Awaitable<T> = T | Promise<T>;

export interface SaveContext {
  /** False for a model that is saved because it is related to one that the caller named. */
  readonly isRoot: boolean;
  /** Foreign keys that the save itself will fill in. */
  readonly pendingKeys: readonly string[];
}

/** The static property under which a base class keeps its face. */
export const FACE = Symbol('face');

/** All that differs between the families of models, such as Flex and ActiveRecord. */
export interface Face {
  /** The class for a relation that names only a table. */
  readonly tableClass?: ModelClass;
  /** Follows "no such column" and "no such table" in errors. */
  readonly wayOut: string;
  /** The table of a class that has no static `table`. */
  defaultTable(modelClass: ModelClass): string | undefined;
  /** The store of a model that was neither found in one nor bound to one. */
  defaultStore(type: ModelType): ModelStore;
  /** Relations beyond the static ones that every model of the class has. */
  moreRelations?(modelClass: ModelClass): ReadonlyMap<string, Relation> | undefined;
  /** Criteria that every query for the class gets, beyond its `defaultScope`. */
  moreScopes?(modelClass: ModelClass): readonly Criteria[];

  /** An empty model that a row is about to fill. */
  construct(modelClass: ModelClass): Model;
  /** Takes the place of `construct` for a class that picks a subclass by the row's values. */
  instantiator?(modelClass: ModelClass): ((attributes: Attributes) => Model) | undefined;
  /** A new model from plain data that was assigned to a relation. */
  build(type: ModelType, data: Attributes): Model;
  /** What reading the relation's name on a model gives. */
  readRelation(model: Model, relation: Relation): unknown;
  /** The call that loads a relation, for error messages. */
  loadCall(relation: string): string;

  /** Whether a save writes this attribute. */
  stores(name: string, type: ModelType, table: Table | undefined): boolean;
  /** Converts a value, never null, on its way into a column. */
  cast?(column: Column, value: unknown): unknown;
  /** Values that the row must still have for an update or a delete of the model to go ahead. */
  guard?(model: Model): Attributes | undefined;

  /** Runs before a relation's models are found, and may add criteria. */
  beforeFindRelated?(type: ModelType, store: ModelStore): Awaitable<readonly Criteria[]>;
  afterFind?(models: readonly Model[]): Awaitable<void>;
  beforeSave(model: Model, context: SaveContext): Awaitable<boolean>;
  /** Runs inside the save's transaction. */
  afterSave(model: Model, wasNew: boolean): unknown;
  beforeDelete(model: Model): Awaitable<boolean>;
  afterDelete(model: Model): unknown;
}
