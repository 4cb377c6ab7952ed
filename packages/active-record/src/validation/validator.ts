import { types } from 'node:util';
import type { Awaitable } from '../model/awaitable';
import type { ValidatedModel } from '../model/validated-model';
import { readValue } from '../model/values';

/** A list, or names separated by commas. */
export type Names = string | readonly string[];

export const splitNames = (names: Names): string[] =>
  typeof names === 'string' ? names.split(/[\s,]+/).filter((name) => name !== '') : [...names];

/** No value, an empty string or an empty list. `0` and `false` are values. */
export const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);

/** The text of a string, a number or a bigint. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'bigint' ? String(value) : undefined;
}

const MAX_SHOWN_LENGTH = 100;

function show(value: unknown): string {
  if (types.isDate(value)) return value.toJSON() ?? '';
  return typeof value === 'boolean' ? String(value) : (textOf(value) ?? '');
}

function showInput(value: unknown): string {
  const text = show(value);
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH).toWellFormed()}…` : text;
}

/** Checks attributes. A rule's options become its properties. One instance serves every model of a class. */
export abstract class Validator<M extends ValidatedModel = ValidatedModel> {
  attributes: readonly string[] = [];
  /** The scenarios in which it applies. Empty means all. */
  on: readonly string[] = [];
  except: readonly string[] = [];
  /** Replaces the usual message. `{attribute}` stands for the label, and `{value}` for the value. */
  message: string | undefined;
  /** Leaves alone an attribute that already has an error. */
  skipOnError = false;
  /** Leaves alone an attribute that is empty. */
  allowEmpty = false;
  /** `false` keeps its attributes from `setAttributes`, whatever other rules say. */
  safe = true;

  abstract validateAttribute(model: M, attribute: string, value: unknown): Awaitable<void>;

  /** Runs once, when the options are set. Gives what is wrong with them, if anything. */
  checkOptions(): string | undefined {
    return undefined;
  }

  applyTo(scenario: string): boolean {
    return !this.except.includes(scenario) && (this.on.length === 0 || this.on.includes(scenario));
  }

  isEmpty(value: unknown): boolean {
    return isEmpty(value);
  }

  /** Fills in `{attribute}`, `{value}` and the names in `params`. */
  addError(model: M, attribute: string, message: string, params: Readonly<Record<string, unknown>> = {}): void {
    const filled = message.replace(/\{(\w+)\}/g, (whole, name: string) => {
      if (Object.hasOwn(params, name)) return show(params[name]);
      if (name === 'attribute') return model.getAttributeLabel(attribute);
      return name === 'value' ? showInput(readValue(model, attribute)) : whole;
    });
    model.addError(attribute, filled);
  }

  /** `addError`, with the rule's own `message` if it has one. */
  protected fail(model: M, attribute: string, usual: string, params?: Readonly<Record<string, unknown>>): void {
    this.addError(model, attribute, this.message ?? usual, params);
  }
}
