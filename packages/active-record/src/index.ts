export {
  belongsTo,
  hasMany,
  hasOne,
  InvalidCriteriaError,
  manyMany,
  MissingKeyError,
  ModelDefinitionError,
  RelationNotLoadedError,
  StaleModelError,
  stat,
  UnknownFieldError,
  UnknownRelationError,
  UnknownTableError,
  type Page,
  type RelationDeclaration,
} from '@medusa/flex-model';
export { connect, db } from '@medusa/storage';
export { ActiveRecord, type RecordOptions } from './active-record';
export { optimisticLock, type OptimisticLockOptions } from './behaviors/optimistic-lock';
export { RecordBehavior, type BehaviorConfig } from './behaviors/record-behavior';
export { slug, type SlugOptions } from './behaviors/slug';
export { softDelete, type SoftDeletable, type SoftDeleteOptions } from './behaviors/soft-delete';
export { timestamps, type TimestampsOptions } from './behaviors/timestamps';
export { useQueryCache, type QueryCache } from './cache/registry';
export { RecordStateError, SaveRefusedError, ValidationError, type Errors } from './errors';
export type { FindEvent } from './finder/find-event';
export type { Finder } from './finder/finder';
export type { SearchOptions } from './finder/search';
export { FormModel } from './form-model';
export type { ValidatedModel } from './model/validated-model';
export type { MetaData } from './record/meta-data';
export type { RecordClass } from './types/attributes';
export type { Criteria } from './types/criteria';
export { createValidator, type Rule, type RuleOptions, type Rules } from './validation/rules';
export { Validator } from './validation/validator';
