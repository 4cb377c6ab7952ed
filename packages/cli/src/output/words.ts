import { escapeControls } from './escape';

const SHOWN_CHARACTERS = 80;

/** A name or value from the user, for a message. */
export function quote(text: string): string {
  return `"${escapeControls(text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text)}"`;
}

/** Up to twenty names, for a message. */
export function list(names: readonly string[]): string {
  const rest = names.length > 20 ? ` and ${names.length - 20} more` : '';
  return names.slice(0, 20).map(quote).join(', ') + rest;
}

/** `count(15607, 'row')` is "15,607 rows". */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${amount === 1 ? noun : plural}`;
}

/** One argument, in a form that can be pasted into a shell. */
export function argument(text: string): string {
  return /^[\p{L}\p{N}_=./:-]+$/u.test(text) ? text : `'${escapeControls(text).replaceAll("'", "'\\''")}'`;
}
