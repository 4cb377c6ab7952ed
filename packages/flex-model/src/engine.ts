// What the sibling packages build on.
export { namedScope } from './criteria/scopes';
export {
  hasAttribute,
  keyNamesOf,
  pickAttributes,
  readAttribute,
  removeAttribute,
  writeAttribute,
} from './model/attributes';
export { assignData, hasSetter } from './model/build';
export { changedAttributes, isSameValue, storedValue } from './model/changes';
export { FACE, type Attributes, type Awaitable, type Face, type SaveContext } from './model/face';
export { typeFor, type ModelType } from './model/model-type';
export { isNew, typeOf } from './model/state';
export { deleteAll, updateAll, updateCounters } from './persistence/bulk';
export { deleteModels } from './persistence/delete';
export { saveModels, type SaveOptions } from './persistence/save';
export { matchKeys } from './query/by-key';
export { count, exists, findAll, findByKey, findFirst, iterate, paginate } from './query/finders';
export { asScope, type CriteriaList } from './query/plan';
export { loadRelated, readRelated } from './relations/lazy';
export { relationOf } from './relations/lookup';
export { forgetRelated, knownRelated, presentRelated, requireRelated } from './relations/related';
export type { Relation } from './relations/relation';
export { growTables, type TableNeed } from './schema/grow';
export { widen } from './schema/widen';
export { bindToStore, ModelStore, type Reader } from './store';
export { adoptRow, assumeNew, assumeStored, awaitedKeys, boundStore, modelFrom, wasLeftOut } from './model/snapshot';
export { saveCounters } from './persistence/counters';
export { heldRelations, keepRelated, Related } from './relations/related';
export { queryModelsWith, queryValue } from './query/by-sql';
