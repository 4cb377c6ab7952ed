import { isPlainObject } from '@medusa/core-object';
import { isNew } from '@medusa/flex-model/engine';
import { andThen, type Awaitable } from '../model/awaitable';
import type { ValidatedModel } from '../model/validated-model';
import { replaceValue, writeValue } from '../model/values';
import { knownTable } from '../record/stores';
import { isEmpty, Validator } from '../validation/validator';
import { looselyEqual } from './loose';

function getsDefault(model: ValidatedModel, attribute: string): boolean {
  const column = isNew(model) ? knownTable(model)?.column(attribute) : undefined;
  return column?.hasDefault === true && column.defaultValue !== '' && column.defaultValue !== null;
}

export class RequiredValidator extends Validator {
  /** The one value that passes. */
  requiredValue: unknown;
  strict = false;
  /** Counts text that is all spaces as blank. */
  trim = true;

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const { requiredValue } = this;
    if (requiredValue !== undefined) {
      if (this.strict ? value === requiredValue : looselyEqual(value, requiredValue)) return;
      return this.fail(model, attribute, '{attribute} must be {value}.', { value: requiredValue });
    }
    if (!isEmpty(this.trim && typeof value === 'string' ? value.trim() : value)) return;
    if (value !== undefined || !getsDefault(model, attribute))
      this.fail(model, attribute, '{attribute} cannot be blank.');
  }
}

export class SafeValidator extends Validator {
  validateAttribute(): void {}
}

export class UnsafeValidator extends SafeValidator {
  override safe = false;
}

export class DefaultValidator extends Validator {
  /** The value, or a function of the model that gives it. */
  value: unknown;
  /** `false` replaces whatever is there. */
  setOnEmpty = true;

  validateAttribute(model: ValidatedModel, attribute: string, current: unknown): Awaitable<void> {
    if (this.setOnEmpty && (current ?? '') !== '') return;
    const { value } = this;
    if (typeof value !== 'function') return replaceValue(model, attribute, copyOf(value));
    return andThen((value as (model: ValidatedModel) => unknown)(model), (made) =>
      replaceValue(model, attribute, made),
    );
  }
}

/** Models must not share a list or an object that one of them may change. */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  return isPlainObject(value) ? Object.fromEntries(Object.entries(value).map(([key, it]) => [key, copyOf(it)])) : value;
}

const TEXT_FILTERS = ['trim', 'toLowerCase', 'toUpperCase'] as const;

export class FilterValidator extends Validator {
  /** Gives the new value. The named ones leave alone what is not text. */
  filter: (typeof TEXT_FILTERS)[number] | ((value: never) => unknown) | undefined;
  override allowEmpty = true;

  override checkOptions(): string | undefined {
    if (typeof this.filter === 'function' || TEXT_FILTERS.includes(this.filter!)) return undefined;
    return `needs a "filter": a function, or one of ${TEXT_FILTERS.join(', ')}`;
  }

  override isEmpty(value: unknown): boolean {
    return value === undefined || value === null;
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): Awaitable<void> {
    const filter = this.filter!;
    if (typeof filter !== 'string') return andThen(filter(value as never), (it) => replaceValue(model, attribute, it));
    if (typeof value === 'string') writeValue(model, attribute, value[filter]());
  }
}
