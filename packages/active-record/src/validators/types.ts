import { types } from 'node:util';
import { isNew, storedValue } from '@medusa/flex-model/engine';
import type { ValidatedModel } from '../model/validated-model';
import { writeValue } from '../model/values';
import { knownTable } from '../record/stores';
import { Validator } from '../validation/validator';
import { parseByFormat, parseIso, US_DAY } from './date-format';
import { numberOf } from './loose';
import { isInteger } from './values';

type Format = string | readonly string[] | undefined;

/** With no format: ISO 8601, or `usual`. */
function readDate(value: unknown, format: Format, usual: string): Date | undefined {
  if (types.isDate(value)) return isNaN(value.getTime()) ? undefined : value;
  if (typeof value !== 'string') return undefined;
  if (format === undefined) return parseIso(value) ?? parseByFormat(value, usual);
  return [format].flat().reduce<Date | undefined>((date, it) => date ?? parseByFormat(value, it), undefined);
}

/** The days that a rule wrote, which must pass when the model is validated again. */
const writtenDays = new WeakMap<object, Map<string, string>>();

/** Reads the value as a date, and gives a date column the form that it takes. */
function takeDate(model: ValidatedModel, attribute: string, value: unknown, format: Format, usual: string) {
  const kind = knownTable(model)?.column(attribute)?.kind;
  const isColumnForm =
    kind === 'day' &&
    (value === writtenDays.get(model)?.get(attribute) || (!isNew(model) && value === storedValue(model, attribute)));
  const date = readDate(value, isColumnForm ? undefined : format, usual);
  if (!date || typeof value !== 'string') return date;
  if (kind === 'date') writeValue(model, attribute, date);
  if (kind !== 'day') return date;
  // The day as it was written, which a zone must not move.
  const day = format === undefined && parseIso(value) ? value.slice(0, 10) : date.toISOString().slice(0, 10);
  writtenDays.set(model, (writtenDays.get(model) ?? new Map<string, string>()).set(attribute, day));
  writeValue(model, attribute, day);
  return date;
}

export class DateValidator extends Validator {
  /** Such as `'dd.MM.yyyy'`, or a list of formats. Left out: ISO 8601 or `MM/dd/yyyy`. */
  format: string | readonly string[] | undefined;
  /** Gets the date as seconds since 1970. */
  timestampAttribute: string | undefined;
  override allowEmpty = true;

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const date = takeDate(model, attribute, value, this.format, US_DAY);
    if (!date) return this.fail(model, attribute, 'The format of {attribute} is invalid.');
    if (this.timestampAttribute) writeValue(model, this.timestampAttribute, Math.floor(date.getTime() / 1000));
  }
}

const TYPES = ['string', 'integer', 'float', 'array', 'date', 'time', 'datetime'] as const;

export class TypeValidator extends Validator {
  type: (typeof TYPES)[number] = 'string';
  dateFormat: string | undefined;
  timeFormat = 'hh:mm';
  datetimeFormat: string | undefined;
  /** Refuses text for a number. */
  strict = false;
  override allowEmpty = true;

  override checkOptions(): string | undefined {
    return TYPES.includes(this.type) ? undefined : `takes one of ${TYPES.join(', ')} for "type"`;
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    if (!this.#fits(model, attribute, value))
      this.fail(model, attribute, '{attribute} must be {type}.', { type: this.type });
  }

  #fits(model: ValidatedModel, attribute: string, value: unknown): boolean {
    const isRefusedText = this.strict && typeof value === 'string';
    switch (this.type) {
      case 'string':
        return typeof value === 'string';
      case 'array':
        return Array.isArray(value);
      case 'integer':
        return !isRefusedText && isInteger(value);
      case 'float':
        return !isRefusedText && numberOf(value) !== undefined;
      case 'date':
        return takeDate(model, attribute, value, this.dateFormat, US_DAY) !== undefined;
      case 'time':
        return typeof value === 'string' && parseByFormat(value, this.timeFormat) !== undefined;
      case 'datetime':
        return takeDate(model, attribute, value, this.datetimeFormat, `${US_DAY} hh:mm`) !== undefined;
    }
  }
}
