import { domainToASCII } from 'node:url';
import { types } from 'node:util';
import type { ValidatedModel } from '../model/validated-model';
import { writeValue } from '../model/values';
import { textOf, Validator } from '../validation/validator';

const INVALID = '{attribute} is invalid.';
const MAX_EMAIL_LENGTH = 254;
const MAX_URL_LENGTH = 2000;

const LOCAL_PART = /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*$/;
const HOST_LABEL = /^[a-z\d](?:[a-z\d-]*[a-z\d])?$/i;

/** `search` ignores the `lastIndex` that a `g` flag would keep between models. */
const matches = (text: string, pattern: RegExp): boolean => text.search(pattern) >= 0;

function isHost(host: string, allowsUnicode: boolean): boolean {
  const labels = (allowsUnicode ? domainToASCII(host) : host).split('.');
  return labels.length > 1 && labels.every((label) => HOST_LABEL.test(label));
}

export function countCharacters(text: string): number {
  let count = text.length;
  for (let index = 0; index < text.length; index++) if (text.codePointAt(index)! > 0xffff) count--;
  return count;
}

export const checkNumbers = (options: Readonly<Record<string, unknown>>): string | undefined => {
  const isBound = (it: unknown) => it === undefined || typeof it === 'bigint' || (typeof it === 'number' && !isNaN(it));
  const wrong = Object.keys(options).find((name) => !isBound(options[name]));
  return wrong && `takes a number for "${wrong}"`;
};

export class LengthValidator extends Validator {
  min: number | undefined;
  max: number | undefined;
  is: number | undefined;
  tooShort: string | undefined;
  tooLong: string | undefined;
  override allowEmpty = true;

  override checkOptions(): string | undefined {
    return checkNumbers({ min: this.min, max: this.max, is: this.is });
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const text = textOf(value ?? '');
    if (text === undefined) return this.addError(model, attribute, INVALID);
    const { min, max, is } = this;
    // Text never has more characters than UTF-16 units.
    if (min === undefined && is === undefined && text.length <= (max ?? Infinity)) return;
    const length = countCharacters(text);
    if (min !== undefined && length < min) {
      const usual = '{attribute} is too short (minimum is {min} characters).';
      this.addError(model, attribute, this.tooShort ?? this.message ?? usual, { min });
    }
    if (max !== undefined && length > max) {
      const usual = '{attribute} is too long (maximum is {max} characters).';
      this.addError(model, attribute, this.tooLong ?? this.message ?? usual, { max });
    }
    if (is !== undefined && length !== is) {
      this.fail(model, attribute, '{attribute} is of the wrong length (should be {length} characters).', {
        length: is,
      });
    }
  }
}

export class MatchValidator extends Validator {
  pattern: RegExp | undefined;
  not = false;
  override allowEmpty = true;

  override checkOptions(): string | undefined {
    return types.isRegExp(this.pattern) ? undefined : 'needs a "pattern", such as /^[a-z]+$/';
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const text = textOf(value ?? '');
    if (text === undefined || matches(text, this.pattern!) === this.not) this.fail(model, attribute, INVALID);
  }
}

export class EmailValidator extends Validator {
  /** Also takes `Name <address>`. */
  allowName = false;
  /** Also takes domains that are not ASCII. */
  validateIDN = false;
  /** Replaces the usual test of the address. */
  pattern: RegExp | undefined;
  override allowEmpty = true;

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    if (typeof value === 'string' && value.length <= MAX_EMAIL_LENGTH && this.#isAddress(value)) return;
    this.fail(model, attribute, '{attribute} is not a valid email address.');
  }

  #isAddress(text: string): boolean {
    const address = (this.allowName ? /^[^@<>\r\n]*<([^<>]*)>$/.exec(text)?.[1] : undefined) ?? text;
    if (this.pattern) return matches(address, this.pattern);
    const [local = '', host = '', ...rest] = address.split('@');
    return rest.length === 0 && LOCAL_PART.test(local) && !/[\s/?#\\%:]/.test(host) && isHost(host, this.validateIDN);
  }
}

export class UrlValidator extends Validator {
  validSchemes: readonly string[] = ['http', 'https'];
  /** Is put before a value that has no scheme. */
  defaultScheme: string | undefined;
  /** Also takes domains that are not ASCII. */
  validateIDN = false;
  /** Replaces the usual test. */
  pattern: RegExp | undefined;
  override allowEmpty = true;

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const text = typeof value === 'string' && value.length <= MAX_URL_LENGTH ? value : '';
    const url = this.defaultScheme && !text.includes('://') ? `${this.defaultScheme}://${text}` : text;
    if (text === '' || !this.#isUrl(url)) this.fail(model, attribute, '{attribute} is not a valid URL.');
    else if (url !== value) writeValue(model, attribute, url);
  }

  #isUrl(url: string): boolean {
    if (this.pattern) return matches(url, this.pattern);
    const [, scheme = '', host = ''] = /^([^:]+):\/\/([^/?#:@\\]+)(?::\d+)?(?:[/?#]|$)/.exec(url) ?? [];
    const isAllowed = this.validSchemes.some((it) => it.toLowerCase() === scheme.toLowerCase());
    return isAllowed && !/[\s\p{Cc}]/u.test(url) && isHost(host, this.validateIDN) && URL.canParse(url);
  }
}
