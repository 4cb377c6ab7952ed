import { isPlainObject } from '@medusa/core-object';
import type { ValidatedModel } from '../model/validated-model';
import { readValue } from '../model/values';
import { Validator } from '../validation/validator';
import { compareLoosely, INTEGER, looselyEqual, numberOf } from './loose';
import { checkNumbers } from './text';

export const isInteger = (value: unknown): boolean =>
  typeof value === 'string' ? INTEGER.test(value.trim()) : typeof value === 'bigint' || Number.isInteger(value);

export class NumericalValidator extends Validator {
  integerOnly = false;
  min: number | bigint | undefined;
  max: number | bigint | undefined;
  tooSmall: string | undefined;
  tooBig: string | undefined;
  override allowEmpty = true;

  override checkOptions(): string | undefined {
    return checkNumbers({ min: this.min, max: this.max });
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const { min, max, integerOnly } = this;
    const number = numberOf(value);
    if (number === undefined || (integerOnly && !isInteger(value))) {
      this.fail(model, attribute, integerOnly ? '{attribute} must be an integer.' : '{attribute} must be a number.');
    } else if (min !== undefined && number < min) {
      const usual = '{attribute} is too small (minimum is {min}).';
      this.addError(model, attribute, this.tooSmall ?? this.message ?? usual, { min });
    } else if (max !== undefined && number > max) {
      const usual = '{attribute} is too big (maximum is {max}).';
      this.addError(model, attribute, this.tooBig ?? this.message ?? usual, { max });
    }
  }
}

export class BooleanValidator extends Validator {
  trueValue: unknown = '1';
  falseValue: unknown = '0';
  strict = false;
  override allowEmpty = true;

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const { trueValue, falseValue, strict } = this;
    const spelt = value === 'true' ? true : value === 'false' ? false : value;
    const equals = (it: unknown) => value === it || (!strict && looselyEqual(spelt, it));
    if (equals(trueValue) || equals(falseValue)) return;
    this.fail(model, attribute, '{attribute} must be either {true} or {false}.', {
      true: trueValue,
      false: falseValue,
    });
  }
}

export class InValidator extends Validator {
  range: readonly unknown[] | undefined;
  strict = false;
  not = false;
  override allowEmpty = true;

  override checkOptions(): string | undefined {
    return Array.isArray(this.range) ? undefined : 'needs a "range", which is a list of values';
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const range = this.range!;
    const isIn = range.includes(value) || (!this.strict && range.some((it) => looselyEqual(it, value)));
    // A list is in no range, and so would slip a forbidden value past `not`.
    if (isIn !== this.not && !(this.not && (Array.isArray(value) || isPlainObject(value)))) return;
    this.fail(model, attribute, this.not ? '{attribute} is in the list.' : '{attribute} is not in the list.');
  }
}

const ORDERS = {
  '>': ['greater than', (order: number) => order > 0],
  '>=': ['greater than or equal to', (order: number) => order >= 0],
  '<': ['less than', (order: number) => order < 0],
  '<=': ['less than or equal to', (order: number) => order <= 0],
} as const;

const OPERATORS = ['=', '==', '!=', ...Object.keys(ORDERS)];

export class CompareValidator extends Validator {
  /** The attribute's own name with `_repeat`, unless given. */
  compareAttribute: string | undefined;
  /** Takes the place of `compareAttribute`. */
  compareValue: unknown;
  operator: '=' | '==' | '!=' | keyof typeof ORDERS = '=';
  strict = false;

  override checkOptions(): string | undefined {
    return OPERATORS.includes(this.operator) ? undefined : `takes one of ${OPERATORS.join(' ')} for "operator"`;
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const { operator, compareAttribute = `${attribute}_repeat` } = this;
    const isFixed = this.compareValue !== undefined;
    const other = isFixed ? this.compareValue : readValue(model, compareAttribute);
    let usual: string;
    if (operator === '=' || operator === '==' || operator === '!=') {
      if ((this.strict ? value === other : looselyEqual(value, other)) === (operator !== '!=')) return;
      usual = operator === '!=' ? 'must not be equal to "{compareAttribute}"' : 'must be repeated exactly';
    } else {
      const [words, holds] = ORDERS[operator];
      if (holds(compareLoosely(value, other))) return;
      usual = `must be ${words} "{compareAttribute}"`;
    }
    // The usual messages name the other attribute instead of quoting it, as it may be a password.
    const shown = isFixed ? other : model.getAttributeLabel(compareAttribute);
    this.fail(model, attribute, `{attribute} ${usual}.`, { compareAttribute: shown, compareValue: other });
  }
}
