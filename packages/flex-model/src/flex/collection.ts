import { inspect } from 'node:util';
import { describeValue, getPath, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { readAttribute } from '../model/attributes';
import { isSameValue } from '../model/changes';
import { rowIdentity } from '../model/identity';
import { isModel, type Model } from '../model/model';
import { assignRelated, checkWritable, growableRelated, toRelatedModel } from '../relations/assign';
import { knownRelated, requireRelated } from '../relations/related';
import type { Relation } from '../relations/relation';
import type { Flex } from './flex';

/** Attributes, as in `where`: a value means equal, an array one of. Or a function that decides. */
export type Match<M> = Readonly<Record<string, unknown>> | ((model: M) => unknown);

type Item<M> = M | Readonly<Record<string, unknown>>;

function toPredicate<M extends Model>(match: Match<M>): (model: M) => unknown {
  if (typeof match === 'function') return match;
  if (!isPlainObject(match)) {
    throw new InvalidArgumentError(`Expected attributes or a function, got ${describeValue(match)}.`);
  }
  const entries = Object.entries(match);
  const unset = entries.find(([, value]) => value === undefined);
  if (unset) throw new InvalidArgumentError(`Cannot match "${unset[0]}" with undefined. Use null for no value.`);
  const matches = (wanted: unknown, value: unknown) =>
    isSameValue(wanted, value) || (Array.isArray(wanted) && wanted.some((it) => isSameValue(it, value)));
  return (model) => entries.every(([name, wanted]) => matches(wanted, readAttribute(model, name) ?? null));
}

/** A to-many relation, in memory. `with` and `not` give a narrower view of it. Changes reach the database at the owner's next save. */
export class Collection<M extends Model = Flex> implements Iterable<M> {
  readonly #owner: Model;
  readonly #relation: Relation;
  readonly #filter: ((model: M) => unknown) | undefined;
  readonly #negated: boolean;

  /** @internal */
  constructor(owner: Model, relation: Relation, filter?: (model: M) => unknown, negated = false) {
    this.#owner = owner;
    this.#relation = relation;
    this.#filter = filter;
    this.#negated = negated;
  }

  with(match: Match<M>): Collection<M> {
    const [before, test, negated] = [this.#filter, toPredicate(match), this.#negated];
    return new Collection(
      this.#owner,
      this.#relation,
      (model) => (!before || before(model)) && !test(model) === negated,
    );
  }

  /** `not(match)` keeps those that do not match, and so does `not().with(match)`. */
  not(match?: Match<M>): Collection<M> {
    const negated = new Collection(this.#owner, this.#relation, this.#filter, !this.#negated);
    return match === undefined ? negated : negated.with(match);
  }

  fetch(): M[] {
    const items = requireRelated(this.#owner, this.#relation).items as M[];
    return this.#filter ? items.filter(this.#filter) : [...items];
  }

  first(): M | null {
    return this.fetch()[0] ?? null;
  }

  count(): number {
    return this.fetch().length;
  }

  exists(): boolean {
    return this.count() > 0;
  }

  /** The first model that has `value` at a key path such as `'artist.name'`. */
  find(keyPath: string, value: unknown): M | null {
    return this.fetch().find((model) => isSameValue(value, getPath(model, keyPath) ?? null)) ?? null;
  }

  /** Takes models, or plain data to build them from. The collection need not be loaded. */
  add(...items: (Item<M> | readonly Item<M>[])[]): this {
    const models = items.flat().map((item) => toRelatedModel(this.#relation, item));
    growableRelated(this.#owner, this.#relation).add(models);
    return this;
  }

  /** Takes out the given models, or those that match; with no argument, all in this view. */
  remove(which?: M | readonly M[] | Match<M>): this {
    checkWritable(this.#relation);
    const given: readonly unknown[] | undefined = isModel(which) ? [which] : Array.isArray(which) ? which : undefined;
    // `remove(collection.first())` on an empty view must not take out everything.
    const none = arguments.length > 0 && (which === undefined || which === null);
    const models = none ? [] : (given?.filter(isModel) ?? (which ? this.with(which as Match<M>) : this).fetch());
    requireRelated(this.#owner, this.#relation).remove(new Set(models.map(rowIdentity)));
    return this;
  }

  /** Takes out all in this view. The whole collection need not be loaded for that. */
  clear(): this {
    if (this.#filter) return this.remove();
    assignRelated(this.#owner, this.#relation, []);
    return this;
  }

  [Symbol.iterator](): Iterator<M> {
    return this.fetch()[Symbol.iterator]();
  }

  /** @internal */
  [inspect.custom](): M[] | string {
    return knownRelated(this.#owner, this.#relation) ? this.fetch() : `[${this.#relation.name}: not loaded]`;
  }

  toJSON(): M[] {
    return this.fetch();
  }
}
