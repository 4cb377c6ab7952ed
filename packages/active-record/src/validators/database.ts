import { types } from 'node:util';
import { describeValue } from '@medusa/core-object';
import { ModelDefinitionError, type Criteria, type ModelClass } from '@medusa/flex-model';
import { awaitedKeys, exists, FACE, isNew, typeFor, typeOf, type ModelType } from '@medusa/flex-model/engine';
import { db, type Conditional } from '@medusa/storage';
import { peekState } from '../model/state';
import type { ValidatedModel } from '../model/validated-model';
import { matchOwnRow, valueAfterSave } from '../record/own-row';
import { storeFor } from '../record/stores';
import { isAwaited } from '../validation/pending-keys';
import { splitNames, textOf, Validator, type Names } from '../validation/validator';
import { countCharacters } from './text';

/** Within what `db.like` takes. */
const MAX_FOLDED_LENGTH = 4000;

const isScalar = (value: unknown): boolean =>
  typeof value === 'boolean' || textOf(value) !== undefined || types.isDate(value) || types.isUint8Array(value);

/** Looks for a value in a table. The class's default scope applies. */
abstract class LookupValidator extends Validator {
  /** The class to look in, or a function that gives it. The model's own unless given. */
  className: ModelClass | (() => unknown) | undefined;
  /** The column to look in. The attribute's own name unless given. */
  attributeName: string | undefined;
  /** Narrows the rows. A function gets the model. */
  criteria: Criteria | ((model: never) => Criteria) | undefined;
  /** `true` compares as the column does. `false` ignores case on every database. */
  caseSensitive = true;
  override allowEmpty = true;
  override skipOnError = true;

  protected targetOf(model: ValidatedModel): ModelType {
    const { className } = this;
    if (className === undefined) return typeOf(model);
    const found: unknown =
      typeof className === 'function' && !(FACE in className) ? (className as () => unknown)() : className;
    if (typeof found === 'function' && FACE in found) return typeFor(found as ModelClass);
    throw new ModelDefinitionError(`className takes a model class, as in () => User, got ${describeValue(found)}.`);
  }

  protected isFound(model: ValidatedModel, attribute: string, value: unknown, also: Conditional[]): Promise<boolean> {
    const type = this.targetOf(model);
    const key = db.key(this.attributeName ?? attribute);
    const folds = !this.caseSensitive && typeof value === 'string' && value.length <= MAX_FOLDED_LENGTH;
    // Text that contains the value, and is no longer than it, is the value.
    const match = folds
      ? db.and(db.contains(key, value), db.like(key, '_'.repeat(countCharacters(value))))
      : db.eq(key, value);
    const criteria = typeof this.criteria === 'function' ? this.criteria(model as never) : this.criteria;
    return exists(storeFor(model, type), type, [criteria, { where: db.and(match, ...also) }]);
  }
}

export class ExistValidator extends LookupValidator {
  async validateAttribute(model: ValidatedModel, attribute: string, value: unknown): Promise<void> {
    if (!isScalar(value)) return this.addError(model, attribute, '{attribute} is invalid.');
    if (!(await this.isFound(model, attribute, value, [])))
      this.fail(model, attribute, '{attribute} "{value}" is invalid.');
  }
}

export class UniqueValidator extends LookupValidator {
  /** Other attributes that make one key with this one. */
  with: Names = [];

  async validateAttribute(model: ValidatedModel, attribute: string): Promise<void> {
    const names = [attribute, ...splitNames(this.with)];
    const parts: unknown[] = [];
    for (const name of names) parts.push(await valueAfterSave(model, name));
    if (!parts.every((it) => it === null || isScalar(it)))
      return this.addError(model, attribute, '{attribute} is invalid.');
    const [value, ...others] = parts;
    const save = peekState(model)?.save;
    const pendingKeys = save?.pendingKeysOf(model) ?? awaitedKeys(model);
    if ((this.allowEmpty && value === null) || names.some((name) => isAwaited(model, name, pendingKeys))) return;

    const type = this.targetOf(model);
    // The other records of a batch are not in the table yet.
    const claim = JSON.stringify([type.table, names, ...parts.map((it) => this.#identity(it))]);
    if (!this.criteria && save?.claim(claim, model) === false) return this.reportTaken(model, attribute);
    if (save?.wasGenerated(model, attribute)) return;

    const also = others.map((it, at) => db.eq(db.key(names[at + 1]!), it));
    if (type.table === typeOf(model).tableIfAny && !isNew(model)) also.push(db.not(await matchOwnRow(model)));
    if (await this.isFound(model, attribute, value, also)) this.reportTaken(model, attribute);
  }

  reportTaken(model: ValidatedModel, attribute: string): void {
    this.fail(model, attribute, '{attribute} "{value}" has already been taken.');
  }

  #identity(value: unknown): unknown {
    const text = textOf(value);
    return (this.caseSensitive ? text : text?.toLowerCase()) ?? value;
  }
}
