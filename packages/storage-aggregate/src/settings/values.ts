import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { decodeJson, encodeJson } from '@medusa/storage/engine';
import { StorageFieldError } from '../errors';

export const LONGEST_NAME = 255;
const LARGEST_VALUE_BYTES = 1024 * 1024;

/** The same rule on every database, so that settings can move between them. */
export function checkName(what: 'owner' | 'key', name: unknown): string {
  const fits = typeof name === 'string' && name.length <= 2 * LONGEST_NAME && [...name].length <= LONGEST_NAME;
  if (fits && name.isWellFormed() && !name.includes('\0')) return name;
  throw new InvalidArgumentError(
    `A settings ${what} must be well-formed text of up to ${LONGEST_NAME} characters without NUL, got ${describeValue(name)}.`,
  );
}

export function encodeSetting(key: string, value: unknown): string {
  if (value === undefined) {
    throw new InvalidArgumentError(`The setting ${describeValue(key)} cannot be undefined. Store null, or delete it.`);
  }
  const text = encodeJson(value);
  const bytes = Buffer.byteLength(text);
  if (bytes <= LARGEST_VALUE_BYTES) return text;
  throw new InvalidArgumentError(
    `The setting ${describeValue(key)} takes ${bytes} bytes as JSON, and the limit is ${LARGEST_VALUE_BYTES}. ` +
      'Split it over several keys.',
  );
}

export function decodeSetting(owner: string, key: string, text: string): unknown {
  try {
    return decodeJson(text);
  } catch (cause) {
    throw new StorageFieldError(
      'SETTING_DAMAGED',
      `The setting ${describeValue(key)} of ${describeValue(owner)} is not valid JSON. Set it again, or delete it.`,
      { cause },
    );
  }
}
