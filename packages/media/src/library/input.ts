import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { MAX_TITLE_LENGTH } from '../limits';
import type { Media } from '../models/media';
import type { Context } from './context';

/** An item, or its id. */
export type MediaRef = Media | number;

export function checkWritable({ readOnly }: Context): void {
  if (readOnly) throw new InvalidArgumentError('This media library was opened with readOnly, so it cannot be changed.');
}

/** An option that went unheard could leave a file public, or in another folder. */
export function checkOptionNames(method: string, options: object, known: readonly string[]): void {
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray === undefined) return;
  throw new InvalidArgumentError(
    `${method}() has no option ${describeValue(stray)}. Its options are: ${known.join(', ')}.`,
  );
}

/** How many characters a column of `p3_media` takes. Phundament's are short. */
export function roomIn({ table }: Context, column: string): number {
  return Math.min(MAX_TITLE_LENGTH, table.column(column)?.length ?? Infinity);
}

/** Text that every database stores as it is. */
export function checkText(what: string, value: unknown): string {
  if (typeof value === 'string' && value.isWellFormed() && !value.includes('\0')) return value;
  throw new InvalidArgumentError(
    `The ${what} must be text, without NUL or half characters, got ${describeValue(value)}.`,
  );
}

export function checkLabel(what: string, value: unknown, room: number): string {
  const text = checkText(what, value);
  if (text.trim() !== '' && text.length <= 2 * room && [...text].length <= room) return text;
  throw new InvalidArgumentError(`The ${what} must have 1 to ${room} characters, got ${describeValue(text)}.`);
}

export const checkTitle = (context: Context, title: unknown): string =>
  checkLabel('title', title, roomIn(context, 'title'));

export const checkDescription = (value: unknown): string | null =>
  value == null ? null : checkText('description', value);

/** A file's name as display text that fits. It keeps its extension, and is never a reason to refuse the file. */
export function fitName(name: string, room: number): string {
  const clean = name.toWellFormed().replace(/\p{Cc}/gu, ' ');
  const characters = [...clean.slice(0, 2 * room + 2)];
  if (clean.trim() === '') return 'Untitled'.slice(0, room);
  if (characters.length <= room) return clean;
  const ending = `…${/\.\w{1,8}$/.exec(clean.slice(-9))?.[0] ?? ''}`;
  return ending.length < room
    ? characters.slice(0, room - ending.length).join('') + ending
    : characters.slice(0, room).join('');
}
