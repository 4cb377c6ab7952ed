import { isDeepStrictEqual } from 'node:util';
import { describeValue } from '@medusa/core-object';
import { ModelDefinitionError } from '../errors';
import type { Model, ModelClass } from '../model/model';
import { extraOf, typeOf } from '../model/state';
import type { ForeignKey, LinkKey, RelationKind, RelationOptions, StatOptions } from '../relations/declaration';
import { findRelation, ownerOfModel, relationOf } from '../relations/lookup';
import { forgetRelated, knownRelated } from '../relations/related';
import { Relation } from '../relations/relation';

const KINDS = {
  Belongs: 'belongsTo',
  Has: 'hasMany',
  HasAndBelongs: 'manyMany',
  HasOne: 'hasOne',
  Stat: 'stat',
} as const satisfies Record<string, RelationKind>;

export interface RelationDefinition extends RelationOptions, StatOptions {
  name: string;
  type: keyof typeof KINDS;
  /** The related class, or a function that gives it. */
  class?: ModelClass | (() => ModelClass);
  /** The related table: needed when the class has none, or is left out. */
  table?: string;
  /** The foreign key. For `HasAndBelongs`: `'post_tag(post_id, tag_id)'`, or this side's column in `relationTable`. */
  key: ForeignKey | LinkKey;
  relationTable?: string;
  /** The other side's column in `relationTable`. */
  externalKey?: string | readonly string[];
}

/** What can be known of a relation from outside. */
export interface RelationInfo {
  readonly name: string;
  readonly kind: RelationKind;
}

function toRelation(owner: ModelClass, definition: RelationDefinition): Relation {
  const { name, type, class: target, table, key, relationTable, externalKey = [], ...options } = definition;
  if (typeof name !== 'string' || name === '' || !Object.hasOwn(KINDS, type)) {
    throw new ModelDefinitionError(
      `A relation needs a name and a type (${Object.keys(KINDS).join(', ')}), got ${describeValue(name)} and ${describeValue(type)}.`,
    );
  }
  const fullKey =
    relationTable === undefined ? key : { table: relationTable, columns: [key, externalKey].flat() as string[] };
  return new Relation(
    owner,
    name,
    { kind: KINDS[type], target: (target ?? table) as string, key: fullKey, options },
    table,
  );
}

const REMEMBERED_DEFINITIONS = 100;

const remembered = new WeakMap<ModelClass, { definition: object; relation: Relation }[]>();

/** A constructor declares the same relation on every model, and only one shared object lets their loads be batched. */
function sharedRelation(owner: ModelClass, given: RelationDefinition): Relation {
  const known = remembered.get(owner) ?? [];
  remembered.set(owner, known);
  const target = given?.class;
  const definition = {
    ...given,
    class: typeof target === 'function' && !target.prototype ? (target as () => ModelClass)() : target,
  };
  const same = known.find((it) => it.relation.name === given?.name && isDeepStrictEqual(it.definition, definition));
  if (same) return same.relation;
  const relation = toRelation(owner, definition);
  if (known.unshift({ definition, relation }) > REMEMBERED_DEFINITIONS) known.pop();
  return relation;
}

/** The relations of one model: those of its class, and those added at run time. */
export class RelationsManager implements Iterable<RelationInfo> {
  readonly #model: Model;

  /** @internal */
  constructor(model: Model) {
    this.#model = model;
  }

  /** Declares a relation on this model. Declared in a constructor, it also serves `with` and `hydrateAll`. */
  add(definition: RelationDefinition): this {
    const model = this.#model;
    const relation = sharedRelation(typeOf(model).modelClass, definition);
    const own = (extraOf(model).relations ??= new Map<string, Relation>());
    if (own.get(relation.name) !== relation) forgetRelated(model, relation);
    own.set(relation.name, relation);
    return this;
  }

  has(name: string): boolean {
    return findRelation(ownerOfModel(this.#model), name) !== undefined;
  }

  get(name: string): RelationInfo {
    return relationOf(this.#model, name);
  }

  isLoaded(name: string): boolean {
    return knownRelated(this.#model, relationOf(this.#model, name)) !== undefined;
  }

  /** Drops what was loaded, and any unsaved change to it, so that the next getter reads it again. */
  unload(name: string): this {
    forgetRelated(this.#model, relationOf(this.#model, name));
    return this;
  }

  [Symbol.iterator](): Iterator<RelationInfo> {
    return ownerOfModel(this.#model).relations.values();
  }
}
