import { InvalidArgumentError, type Component } from '@medusa/core-object';
import type { Model } from '@medusa/flex-model';
import {
  bindToStore,
  boundStore,
  changedAttributes,
  isNew,
  isSameValue,
  readAttribute,
  removeAttribute,
  storedValue,
  typeOf,
  writeAttribute,
  type ModelStore,
  type SaveContext,
} from '@medusa/flex-model/engine';
import type { Column } from '@medusa/storage';
import type { ActiveRecord } from '../active-record';
import { lockOf } from '../behaviors/optimistic-lock';
import { agrees, andThen, isPending, type Awaitable } from '../model/awaitable';
import { behaviorsOf, isHeard } from '../model/class-behaviors';
import { hooksOf } from '../model/hooks';
import { peekState, stateOf, type State } from '../model/state';
import { ownMember } from '../model/values';
import { rulesOf } from '../validation/rule-set';
import { validateModel } from '../validation/validate';
import { castForColumn } from './cast';
import { knownTable } from './stores';

export interface SaveSettings {
  readonly validates: boolean;
  /** The only attributes to check and write. */
  readonly only?: readonly string[] | undefined;
  /** Runs no hook and raises no event. */
  readonly isQuiet?: boolean;
  /** What a quiet save assigns first. */
  readonly values?: Readonly<Record<string, unknown>>;
}

/** Worked out once for each run of records of one class. */
interface ClassFacts {
  readonly modelClass: object;
  readonly castColumns: readonly Column[];
  readonly hasAfterSave: boolean;
}

const isRecord = (model: Model): model is ActiveRecord => 'getIsNewRecord' in model;

/** One attempt to save records and the graph around them. */
export class Save {
  /** The records that the save has reached so far, in order. */
  readonly records: ActiveRecord[] = [];
  readonly only: string[] | undefined;
  /** Whether every row is written. An error after that comes from a hook. */
  isWritten = false;
  readonly #pendingKeys = new Map<Model, readonly string[]>();
  readonly #entered: State[] = [];
  readonly #claims = new Map<string, object>();
  readonly #generated = new Map<object, Set<string>>();
  readonly #undo: (() => void)[] = [];
  #facts: ClassFacts | undefined;

  constructor(
    readonly store: ModelStore,
    readonly settings: SaveSettings,
  ) {
    this.only = settings.only && [...settings.only];
  }

  beforeSave(model: Model, context: SaveContext): Awaitable<boolean> {
    if (!isRecord(model)) return typeOf(model).face.beforeSave(model, context);
    this.records.push(model);
    this.enter(model, context);
    const { isQuiet, validates, values } = this.settings;
    if (isQuiet) {
      for (const [name, value] of Object.entries(values ?? {}))
        if (value !== undefined) this.assign(model, name, value);
      this.#cast(model);
      return this.#lock(model);
    }
    const isValid = !validates || validateModel(model, { only: this.only, pendingKeys: context.pendingKeys });
    return andThen(isValid, (valid) => valid && this.#approve(model));
  }

  afterSave(model: Model, wasNew: boolean): unknown {
    this.isWritten = true;
    if (!isRecord(model)) return typeOf(model).face.afterSave(model, wasNew);
    if (this.settings.isQuiet) return undefined;
    const isWatched = this.#factsOf(model).hasAfterSave || isHeard(model, 'onAfterSave');
    const state = !wasNew ? undefined : isWatched ? stateOf(model) : peekState(model);
    if (!state) return isWatched ? hooksOf(model).afterSave() : undefined;
    return this.#afterInsert(model, state);
  }

  /** Binds the record to this storage, and lets its validators and behaviours find this save. */
  enter(record: ActiveRecord, context: SaveContext): void {
    const bound = boundStore(record);
    if (!bound) bindToStore(record, this.store);
    else if (bound.storage !== this.store.storage) {
      throw new InvalidArgumentError(
        `This ${record.constructor.name} belongs to another storage, and one save can write to only one.`,
      );
    }
    if (context.pendingKeys.length > 0) this.#pendingKeys.set(record, context.pendingKeys);
    const { samples, hasListeners } = behaviorsOf((record as Component).constructor);
    if (samples.length === 0 && !hasListeners && rulesOf(record).unique.length === 0) return;
    const state = stateOf(record);
    state.save = this;
    this.#entered.push(state);
  }

  /** Sets an attribute that this save writes. If nothing comes of the save, the attribute is as it was. */
  assign(record: Model, name: string, value: unknown): void {
    const before = readAttribute(record, name);
    writeAttribute(record, name, value);
    if (this.only && !this.only.includes(name)) this.only.push(name);
    this.#undo.push(() => {
      if (readAttribute(record, name) !== value) return;
      if (before === undefined) removeAttribute(record, name);
      else writeAttribute(record, name, before);
    });
  }

  /** `assign`, for a unique value that can be made anew if another process takes it first. */
  generate(record: Model, name: string, value: unknown): void {
    this.assign(record, name, value);
    this.#generated.set(record, (this.#generated.get(record) ?? new Set<string>()).add(name));
  }

  wasGenerated(record: object, name: string): boolean {
    return this.#generated.get(record)?.has(name) === true;
  }

  /** The foreign keys that the save itself will fill in. */
  pendingKeysOf(record: Model): readonly string[] {
    return this.#pendingKeys.get(record) ?? [];
  }

  /** `false` when another record of this save has the value. */
  claim(value: string, record: object): boolean {
    if (!this.#claims.has(value)) this.#claims.set(value, record);
    return this.#claims.get(value) === record;
  }

  willWrite(record: Model): boolean {
    if (isNew(record) || this.#pendingKeys.has(record)) return true;
    return changedAttributes(record, knownTable(record)).names.some((name) => this.only?.includes(name) ?? true);
  }

  /** A transaction around the save may still roll it back. */
  end(wasSaved: boolean): void {
    for (const state of this.#entered) if (state.save === this) state.save = undefined;
    const undo = () => this.#undo.toReversed().forEach((step) => step());
    if (!wasSaved) undo();
    else if (this.#undo.length > 0) this.store.storage.afterRollback(undo);
  }

  #approve(record: ActiveRecord): Awaitable<boolean> {
    this.#cast(record);
    return andThen(hooksOf(record).beforeSave(), (verdict) => agrees(verdict) && this.#lock(record));
  }

  /** Form text takes its column's type, so hooks see what will be stored, and `'5'` is no change from `5`. */
  #cast(record: ActiveRecord): void {
    for (const column of this.#factsOf(record).castColumns) {
      const value = readAttribute(record, column.name);
      if (value === undefined || value === null) continue;
      const cast = castForColumn(column, value);
      if (cast === value || this.only?.includes(column.name) === false) continue;
      if (!isSameValue(storedValue(record, column.name), value)) this.assign(record, column.name, cast);
    }
  }

  #lock(record: ActiveRecord): true {
    lockOf(record)?._advance(record, this);
    return true;
  }

  #factsOf(record: ActiveRecord): ClassFacts {
    const modelClass = record.constructor;
    if (this.#facts?.modelClass === modelClass) return this.#facts;
    const castColumns = knownTable(record)?.columns.filter(({ kind }) => kind !== 'text' && kind !== 'json') ?? [];
    const hasAfterSave = ownMember(modelClass.prototype as object, 'afterSave') !== undefined;
    return (this.#facts = { modelClass, castColumns, hasAfterSave });
  }

  /** The record counts as new, and keeps its scenario, until its `afterSave` has run. */
  #afterInsert(record: ActiveRecord, state: State): unknown {
    const finish = () => {
      const { scenario } = state;
      state.isBeingInserted = false;
      state.scenario = undefined;
      if (scenario !== undefined) this.#undo.push(() => (state.scenario ??= scenario));
    };
    state.isBeingInserted = true;
    let result: unknown;
    try {
      result = hooksOf(record).afterSave();
      return isPending(result) ? Promise.resolve(result).finally(finish) : undefined;
    } finally {
      if (!isPending(result)) finish();
    }
  }
}
