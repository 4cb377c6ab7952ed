import { ActiveRecord } from '@medusa/active-record';
import { block } from './literal';
import { isMany, relationsField, type Style } from './model';
import { rulesOf } from './rules';

export const style: Style = {
  package: '@medusa/active-record',
  baseClass: 'ActiveRecord',
  isInherited: (name) => name in ActiveRecord.prototype,
  typeImports: () => ['Rule'],
  // The relations have no annotation, so that the compiler knows their names.
  statics: (model) => [...relationsField(model), `${block('  static override rules: Rule[] = ', rulesOf(model))};`],
  relationType: (relation) => (isMany(relation) ? `${relation.targetClass}[]` : `${relation.targetClass} | null`),
  // `getRelated` is typed already, and a `getAlbums()` would put a promise in the way of key paths.
  relationAccessors: () => [],
};
