import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { InvalidCriteriaError, ModelDefinitionError, type Criteria as EngineCriteria } from '@medusa/flex-model';
import { asScope, namedScope, type CriteriaList, type ModelStore, type ModelType } from '@medusa/flex-model/engine';
import { db, type Params, type Storage } from '@medusa/storage';
import { RecordBehavior } from '../behaviors/record-behavior';
import { softDeleteIn } from '../behaviors/soft-delete';
import { cachedStore, type Caching } from '../cache/reader';
import { checkCache, type QueryCache } from '../cache/registry';
import { behaviorsOf } from '../model/class-behaviors';
import { defaultStore, storeOn } from '../record/stores';
import type { RecordClass, Where } from '../types/attributes';
import type { Query } from '../types/criteria';
import type { AnyWith } from '../types/relations';
import { frozenCopy, readQuery } from './arguments';

interface Step {
  readonly criteria: EngineCriteria;
  readonly isScope: boolean;
}

export interface Settings {
  readonly type: ModelType;
  readonly steps: readonly Step[];
  readonly store?: ModelStore;
  readonly caching?: Caching | undefined;
  readonly withDeleted?: boolean;
  /** Whether `resetScope` has just dropped criteria. */
  readonly wasEmptied?: boolean;
}

/** The half of a finder that narrows it. Every method gives a new finder, and leaves this one as it is. */
export class Scoped<C extends RecordClass> {
  readonly #settings: Settings;

  /** @internal */
  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** @internal */
  protected get _type(): ModelType {
    return this.#settings.type;
  }

  /** @internal */
  protected get _store(): ModelStore {
    return this.#settings.store ?? defaultStore(this._type);
  }

  /** @internal */
  protected get _readingStore(): ModelStore {
    const { caching } = this.#settings;
    return caching ? cachedStore(this._store, caching) : this._store;
  }

  /** @internal */
  protected get _hasOwnStore(): boolean {
    return this.#settings.store !== undefined;
  }

  /** @internal */
  protected get _wasEmptied(): boolean {
    return this.#settings.wasEmptied === true;
  }

  /** @internal */
  protected _criteriaWith(more: readonly (EngineCriteria | undefined)[]): CriteriaList {
    const { steps, withDeleted } = this.#settings;
    const list = [...steps.map(({ criteria, isScope }) => (isScope ? asScope(criteria) : criteria)), ...more];
    if (!withDeleted || more.some((criteria) => criteria?.resetScope)) return list;
    // The engine lifts all default scopes or none, so those that stay are put back.
    return [{ resetScope: true }, ...this.#defaultScopes().map(asScope), ...list];
  }

  /** @internal */
  static addScope(finder: Scoped<RecordClass>, name: string, args: readonly unknown[]): unknown {
    return finder.#add(namedScope(finder._type.modelClass, name, args), true);
  }

  /** Works on this storage, in place of the one that the class names. */
  using(storage: Storage): this {
    return this.#change({ store: storeOn(storage) });
  }

  /** Adds criteria. Conditions add up, a later order comes first, and a later limit wins. */
  mergeWith<const W extends AnyWith = never>(criteria: Query<C, W>, params?: Params): this {
    return this.#add(readQuery(criteria, params));
  }

  where(where: Where<C>): this {
    if (where === undefined)
      throw new InvalidCriteriaError('where() takes attributes or a db.* conditional, got undefined.');
    return this.#add({ where });
  }

  /** Joins the relations in `with` instead of loading each with a query of its own. */
  together(): this {
    return this.#add({ together: true });
  }

  /** Drops the criteria so far, and the default scope too unless `resetDefault` is `false`. */
  resetScope(resetDefault = true): this {
    const wasEmptied = this._wasEmptied || this.#settings.steps.some(({ criteria }) => !criteria.resetScope);
    const fresh = this.#change({ steps: [], withDeleted: false });
    return (resetDefault ? fresh.#add({ resetScope: true }) : fresh).#change({ wasEmptied });
  }

  /** Also finds the rows that `softDelete` has marked. The rest of the default scope stays. */
  withDeleted(): this {
    this.#softDeleteAttribute();
    return this.#change({ withDeleted: true });
  }

  onlyDeleted(): this {
    return this.withDeleted().#add({ where: db.ne(db.key(this.#softDeleteAttribute()), null) }, true);
  }

  /** Keeps results for `seconds`, or until a model writes to one of their tables. `0` turns it off. */
  cache(seconds: number, cache?: QueryCache): this {
    if (!Number.isFinite(seconds) || seconds < 0) {
      throw new InvalidArgumentError(`cache() takes a number of seconds, 0 or more, got ${describeValue(seconds)}.`);
    }
    return this.#change({
      caching: seconds === 0 ? undefined : { seconds, cache: cache ? checkCache(cache) : undefined },
    });
  }

  /** The criteria that have been added, in order. */
  getDbCriteria(): EngineCriteria[] {
    return this.#settings.steps.map(({ criteria }) => criteria);
  }

  /** A finder with these criteria in place of those so far. */
  setDbCriteria(criteria: EngineCriteria | readonly EngineCriteria[]): this {
    return [criteria].flat().reduce((finder, it) => finder.#add(it), this.#change({ steps: [] }));
  }

  /** All the criteria that a find with `criteria` would use, the default scope first. */
  applyScopes(criteria?: EngineCriteria): EngineCriteria[] {
    return [
      ...(criteria?.resetScope ? [] : this.#defaultScopes()),
      ...this.getDbCriteria(),
      ...(criteria ? [criteria] : []),
    ];
  }

  getTableAlias(): string {
    return this.applyScopes().findLast(({ alias }) => alias !== undefined)?.alias ?? 't';
  }

  setTableAlias(alias: string): this {
    return this.#add({ alias });
  }

  getDbConnection(): Storage {
    return this._store.storage;
  }

  #defaultScopes(): EngineCriteria[] {
    const { steps, withDeleted, type } = this.#settings;
    if (steps.some(({ criteria }) => criteria.resetScope)) return [];
    const { modelClass } = type;
    const lifted = withDeleted && softDeleteIn(modelClass);
    const kept = behaviorsOf(modelClass).samples.filter((it) => it.enabled && it !== lifted);
    const own = typeof modelClass.defaultScope === 'function' ? modelClass.defaultScope() : modelClass.defaultScope;
    return [own, ...kept.map((it) => (it instanceof RecordBehavior ? it.defaultScope : undefined))].filter(
      (it) => !!it,
    );
  }

  #softDeleteAttribute(): string {
    const behavior = softDeleteIn(this._type.modelClass);
    if (behavior) return behavior.attribute;
    throw new ModelDefinitionError(`${this._type.label} keeps no deleted rows. Add softDelete() to its behaviors.`);
  }

  #add(criteria: EngineCriteria | undefined, isScope = false): this {
    if (!isPlainObject(criteria)) {
      throw new InvalidCriteriaError(`Expected criteria such as { where: { name } }, got ${describeValue(criteria)}.`);
    }
    return this.#change({
      steps: [...this.#settings.steps, { criteria: frozenCopy(criteria), isScope }],
      wasEmptied: false,
    });
  }

  #change(changes: Partial<Settings>): this {
    return new (this.constructor as new (settings: Settings) => this)({ ...this.#settings, ...changes });
  }
}
