import { createHash } from 'node:crypto';

const LONGEST_NAME = 100;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)$/;

export const sha256 = (text: string | Buffer): string => createHash('sha256').update(text).digest('hex');

function escapeUnit(unit: string): string {
  const code = unit.charCodeAt(0);
  return code < 256 ? `%${code.toString(16).padStart(2, '0')}` : `%u${code.toString(16).padStart(4, '0')}`;
}

/**
 * Any text as lower-case ASCII that no file system or collation folds. It works on UTF-16 units, because UTF-8 would
 * merge lone surrogates.
 */
export const escapeText = (text: string): string => text.replace(/[^a-z0-9_-]/g, escapeUnit);

export function unescapeText(text: string): string {
  return text.replace(/%u([0-9a-f]{4})|%([0-9a-f]{2})/g, (_, wide?: string, narrow?: string) =>
    String.fromCharCode(parseInt(wide ?? narrow ?? '', 16)),
  );
}

/** A short name of its own for any text: the escaped text where that can name a folder, else `+` and a hash. */
export function shortName(text: string): string {
  const escaped = escapeText(text);
  const usable = escaped !== '' && escaped.length <= LONGEST_NAME && !WINDOWS_DEVICE.test(escaped);
  return usable ? escaped : `+${sha256(escaped)}`;
}

export const isShortName = (name: string): boolean =>
  /^\+[0-9a-f]{64}$/.test(name) || shortName(unescapeText(name)) === name;
