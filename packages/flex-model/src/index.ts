export { connect, db } from '@medusa/storage';
export type { Columns, Criteria, RelationCriteria, Scope, ScopeUse, Where, With } from './criteria/criteria';
export {
  InvalidCriteriaError,
  MissingKeyError,
  ModelDefinitionError,
  RelationNotLoadedError,
  StaleModelError,
  UnknownFieldError,
  UnknownRelationError,
  UnknownTableError,
} from './errors';
export type { Collection, Match } from './flex/collection';
export { Flex, type Rows } from './flex/flex';
export type { Meta } from './flex/meta';
export type { RelationDefinition, RelationInfo, RelationsManager } from './flex/relations-manager';
export {
  FlexRepository,
  type QueryOptions,
  type RepositoryOptions,
  type Target,
  type UpsertOptions,
} from './flex/repository';
export type { FieldDeclaration, FieldDeclarations, FieldType } from './model/fields';
export { Model, type ModelClass } from './model/model';
export type { Page, PageOptions } from './query/finders';
export {
  belongsTo,
  hasMany,
  hasOne,
  manyMany,
  stat,
  type ForeignKey,
  type LinkKey,
  type RelationDeclaration,
  type RelationDeclarations,
  type RelationKind,
  type RelationOptions,
  type StatOptions,
} from './relations/declaration';
