import { randomBytes } from 'node:crypto';
import { sep } from 'node:path';
import { escapeText, sha256, unescapeText } from '../../entries/names';

/** Everything that the cache writes is inside this folder of its root. */
export const HOME_FOLDER = 'medusa-cache';

const HEX_KEY = /^[0-9a-f]{16,128}$/;
const SHORT_KEY_NAME = /^[0-9a-f]{24}-([a-z0-9_%-]*)$/;
const LONG_KEY_NAME = /^[0-9a-f]{64}\.long$/;
const LONGEST_SHORT_KEY = 100;
/** Eight levels of three characters. */
const PREFIX_LENGTH = 24;

export const SUB_FOLDER = /^[0-9a-f]{1,3}$/;
export const KEY_FILE_NAME = /^[0-9a-f]{64}\.key$/;
export const TEMPORARY_NAME = /^\.medusa-[0-9a-f]{16}-\d+\.tmp$/;

export function fileName(key: string): string {
  if (HEX_KEY.test(key)) return key;
  const escaped = escapeText(key);
  const hash = sha256(escaped);
  return escaped.length <= LONGEST_SHORT_KEY ? `${hash.slice(0, PREFIX_LENGTH)}-${escaped}` : `${hash}.long`;
}

/** The key that a file's name spells. A long key stands in a key file instead. */
export function keyInName(name: string): string | undefined {
  if (HEX_KEY.test(name)) return name;
  const escaped = SHORT_KEY_NAME.exec(name)?.[1];
  const key = escaped === undefined ? undefined : unescapeText(escaped);
  return key !== undefined && fileName(key) === name ? key : undefined;
}

export const isEntryName = (name: string): boolean => LONG_KEY_NAME.test(name) || keyInName(name) !== undefined;

/** Such a name holds a checksum of itself, so only the cache gives it to a file. */
export const isSelfProving = (name: string): boolean => !HEX_KEY.test(name) && keyInName(name) !== undefined;

export const keyFileOf = (entry: string): string | undefined =>
  entry.endsWith('.long') ? `${entry.slice(0, -'.long'.length)}.key` : undefined;

export const entryOfKeyFile = (keyFile: string): string => `${keyFile.slice(0, -'.key'.length)}.long`;

/** The digits that the sub-directories of a file are cut from. */
export const prefixOf = (name: string): string => name.padEnd(PREFIX_LENGTH, '0');

export function subFolders(name: string, levels: number, characters: number): string {
  const digits = prefixOf(name);
  let path = '';
  for (let level = 0; level < levels; level++) path += sep + digits.slice(level * characters, (level + 1) * characters);
  return path;
}

const writer = randomBytes(8).toString('hex');
let written = 0;

export const temporaryName = (): string => `.medusa-${writer}-${written++}.tmp`;
