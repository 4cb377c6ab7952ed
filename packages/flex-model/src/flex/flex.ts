import { claimLabels, hydrateGraphs, hydrateInto } from '../hydration/hydrate';
import { rowSetOf, toAttributes } from '../hydration/row-set';
import { hasAttribute, pickAttributes, readAttribute, writeAttribute } from '../model/attributes';
import { FACE, type Attributes, type Awaitable, type Face } from '../model/face';
import { Model, type ModelClass } from '../model/model';
import { typeFor } from '../model/model-type';
import { isNew } from '../model/state';
import { withoutBigints } from '../model/to-json';
import { assignRelated } from '../relations/assign';
import { loadRelated } from '../relations/lazy';
import { findRelation, ownerOfModel, ownerOfType, relationOf } from '../relations/lookup';
import { loadedRelations, presentRelated, requireRelated } from '../relations/related';
import { access, answerUnknownNames } from './accessors';
import { build, flexFace } from './flex-face';
import { Meta } from './meta';
import { camelCase, snakeCase } from './names';
import { RelationsManager, type RelationInfo } from './relations-manager';

/** One row or several, keyed `field` or `alias.field`. */
export type Rows = object | readonly object[];

const isInternal = (name: string): boolean => name === 'id' || (name.startsWith('_') && name !== '__proto__');

function hydrateRelation(model: Model, relation: string | RelationInfo, data: Rows): void {
  const relations = [relationOf(model, typeof relation === 'string' ? relation : relation.name)];
  hydrateInto(model, rowSetOf(data), { fields: 'none', relations });
}

/** A model with no schema: any property is an attribute, with a `getX` and a `setX`. */
export class Flex extends Model {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  [attribute: string]: any;

  /** @internal */
  static readonly [FACE]: Face = flexFace(this);

  static {
    answerUnknownNames(this.prototype);
  }

  /** A new model, even when the data has an id. A class that declares fields takes only those, its key and its relations. */
  static build<M extends Flex>(this: ModelClass<M>, data: object = {}, table?: string): M {
    return build(typeFor(this, table || undefined), toAttributes(data)) as M;
  }

  /** Builds graphs from joined rows keyed `alias.field`, with no query. */
  static hydrateAll<M extends Flex>(this: ModelClass<M>, rows: readonly object[], alias?: string): M[] {
    const set = rowSetOf(rows);
    const hasTable = typeFor(this).tableIfAny !== undefined;
    const owner = ownerOfType(typeFor(this, hasTable ? undefined : alias || undefined));
    return hydrateGraphs(claimLabels(owner, set.labels, { alias }), set).at(-1) as M[];
  }

  get _meta(): Meta {
    return new Meta(this);
  }

  get _relations(): RelationInfo[] {
    return [...new RelationsManager(this)];
  }

  meta(): Meta {
    return new Meta(this);
  }

  relations(): RelationsManager {
    return new RelationsManager(this);
  }

  /** The attributes, without `id` and the names that begin with `_`. */
  getAttributes(): Attributes {
    return pickAttributes(this, (name) => !isInternal(name));
  }

  /** What `get<Relation>()` does, for any name. */
  async getRelated<T = unknown>(name: string): Promise<T> {
    return (await loadRelated(this, relationOf(this, name))) as T;
  }

  /** What `set<Relation>()` does, for any name. */
  setRelated(name: string, value: unknown): this {
    assignRelated(this, relationOf(this, name), value);
    return this;
  }

  isInternal(name: string): boolean {
    return isInternal(name);
  }

  isNew(): boolean {
    return isNew(this);
  }

  /** Whether it has no id, no attribute but nulls, and no related model. */
  isEmpty(): boolean {
    const values = Object.values(pickAttributes(this, (name) => name === 'id' || !isInternal(name)));
    return values.every((value) => value === null) && loadedRelations(this).every(({ items }) => items.length === 0);
  }

  /** Anything falsy stops the save. */
  valid(): Awaitable<boolean> {
    return true;
  }

  /** `false` stops the save. It runs before the transaction. */
  preSave(): Awaitable<boolean | void> {
    return true;
  }

  /** Runs inside the transaction: throwing undoes the save. */
  postSave(): Awaitable<boolean | void> {
    return true;
  }

  /** `false` stops the delete. */
  preDelete(): Awaitable<boolean | void> {
    return true;
  }

  /** Runs inside the transaction: throwing undoes the delete. */
  postDelete(): Awaitable<boolean | void> {
    return true;
  }

  /** Fills this model and its relations from rows, with no query. Given its key, the model counts as stored. */
  hydrate(data: Rows, alias?: string): this {
    hydrateInto(this, rowSetOf(data), { alias });
    return this;
  }

  /** Takes every field of this model's own, and no relation. */
  hydrateFlex(data: Rows): void {
    hydrateInto(this, rowSetOf(data), { fields: 'all', relations: [] });
  }

  /** Takes the declared fields and the key, and no relation. */
  hydrateCustomClass(data: Rows, alias?: string): void {
    hydrateInto(this, rowSetOf(data), { alias, fields: 'declared', relations: [] });
  }

  hydrateRelations(data: Rows): void {
    hydrateInto(this, rowSetOf(data), { fields: 'none' });
  }

  hydrateBelongs(relation: string | RelationInfo, data: Rows): void {
    hydrateRelation(this, relation, data);
  }

  hydrateHas(relation: string | RelationInfo, data: Rows): void {
    hydrateRelation(this, relation, data);
  }

  hydrateHasAndBelongs(relation: string | RelationInfo, data: Rows): void {
    hydrateRelation(this, relation, data);
  }

  /** Splits a label such as `user.name`. `table` is empty when the label has no dot. */
  fieldData(label: string): { table: string; field: string } {
    const dot = label.indexOf('.');
    return { table: label.slice(0, Math.max(dot, 0)), field: label.slice(dot + 1) };
  }

  /** Copies of the rows without the fields of one alias. */
  removeTableFields(alias: string, data: readonly object[]): Attributes[];
  removeTableFields(alias: string, data: object): Attributes;
  removeTableFields(alias: string, data: Rows): Attributes | Attributes[] {
    const without = (row: unknown) =>
      Object.fromEntries(Object.entries(toAttributes(row)).filter(([label]) => !label.startsWith(`${alias}.`)));
    return Array.isArray(data) ? data.map(without) : without(data);
  }

  /** An object, a `Map` or a model as a plain object, and a list of them as a list of those. */
  toArray(data: readonly object[]): Attributes[];
  toArray(data?: object): Attributes;
  toArray(data: Rows = this): Attributes | Attributes[] {
    return Array.isArray(data) ? data.map((item) => ({ ...toAttributes(item) })) : { ...toAttributes(data) };
  }

  /** The names that an accessor such as `getLastName` may stand for. */
  _getPropertyNames(method: string): { attribute: string; relation: string } {
    const suffix = method.replace(/^[gs]et(?=[\p{Lu}\p{N}])/u, '');
    return { attribute: snakeCase(suffix), relation: camelCase(suffix) };
  }

  /** What `get<name>()` and `set<name>(value)` do. */
  _propertyGetterSetter(prefix: 'get' | 'set', name: string, args: readonly unknown[] = []): unknown {
    return access(this, prefix, name, args[0]);
  }

  override getValueForKey(key: string): unknown {
    const relation = findRelation(ownerOfModel(this), key);
    if (relation?.name === key) return presentRelated(requireRelated(this, relation));
    const isShadowed = hasAttribute(this, key) && !Object.hasOwn(this, key);
    return isShadowed ? readAttribute(this, key) : super.getValueForKey(key);
  }

  override setValueForUndefinedKey(key: string, value: unknown): void {
    writeAttribute(this, key, value);
  }

  /** The attributes as JSON. */
  override toString(): string {
    return JSON.stringify(withoutBigints(pickAttributes(this, (name) => !isInternal(name))));
  }
}
