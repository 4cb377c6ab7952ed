import { types } from 'node:util';
import { COMPONENT_NAMES, isComponentName, type VersionComponents } from '../components';
import { InvalidVersionError } from '../errors';
import { parseDate } from './dates';
import { WHOLE_BUILD, WHOLE_EXTRA } from './dotted';
import { assertSafeNumbers, MAX_LENGTH } from './limits';

/** Accepts only what the parser could have produced, so that the printed version reads back. */
export function checkComponents(given: Record<string, unknown>): VersionComponents {
  const stranger = Object.keys(given).find((name) => !isComponentName(name));
  if (stranger !== undefined) {
    throw new InvalidVersionError(stranger, `it is none of the components ${COMPONENT_NAMES.join(', ')}`);
  }
  const extra = checkText('extra', given.extra, WHOLE_EXTRA);
  assertSafeNumbers(extra, extra ?? '');
  return {
    major: checkNumber('major', given.major),
    minor: checkNumber('minor', given.minor),
    release: checkNumber('release', given.release),
    extra,
    revision: checkNumber('revision', given.revision),
    date: checkDate(given.date),
    editor: checkText('editor', given.editor),
    build: checkText('build', given.build, WHOLE_BUILD),
  };
}

function checkNumber(name: string, value: unknown): number | undefined {
  if (value == null) return undefined;
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return Math.abs(value);
  throw new InvalidVersionError(value, `${name} must be an integer from 0 to ${Number.MAX_SAFE_INTEGER}`);
}

function checkText(name: string, value: unknown, form?: RegExp): string | undefined {
  if (value == null || value === '') return undefined;
  if (typeof value !== 'string' || value.length > MAX_LENGTH) {
    throw new InvalidVersionError(value, `${name} must be a string of at most 1,024 characters`);
  }
  if (!form || form.test(value)) return value;
  throw new InvalidVersionError(value, `${name} must be letters and digits, joined by ".", "-" or "_"`);
}

function checkDate(value: unknown): number | undefined {
  if (value == null) return undefined;
  let seconds: unknown = value;
  if (typeof value === 'string') seconds = parseDate(value);
  if (types.isDate(value)) seconds = Math.floor(value.getTime() / 1000);
  if (typeof seconds === 'number' && Number.isSafeInteger(seconds)) return seconds;
  throw new InvalidVersionError(value, 'date must be UNIX seconds, a Date, or text such as "2024-03-10 12:00:00Z"');
}
