import type { Dialect } from '../api/dialect';
import { isCode, scan, unquote } from './scanner';

/** `read` is certain to change nothing by itself. `write` is whatever else is not a schema change. */
export type Effect = 'read' | 'write' | 'schema';

const LEADING = /^(?:[\s(]|--[^\n]*\n|#[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*/;

/** The start of a statement, in lower case, after any comments. */
export function opening(sql: string): string {
  const start = LEADING.exec(sql)?.[0].length ?? 0;
  return sql.slice(start, start + 100).toLowerCase();
}

export function effectOf(sql: string, dialect: Dialect['name']): Effect {
  const start = opening(sql);
  if (/^(?:create|alter|drop|rename|comment)\b|^pragma writable_schema/.test(start)) return 'schema';
  if (/^(?:select|values|show|describe|explain(?!.*analy[sz]e))\b/s.test(start)) return 'read';
  if (start.startsWith('pragma')) return /=|(?:_mode|_only)\s*\(/.test(start) ? 'write' : 'read';
  if (!/^with\b/.test(start)) return 'write';
  const words = scan(sql, dialect).flatMap(({ type, text }) => (type === 'word' ? text : []));
  return /(?:^| )(?:into|(?<!for |key )update|delete)(?: |$)/i.test(words.join(' ')) ? 'write' : 'read';
}

/** The table that an insert, an update or a schema change names. */
export function targetTable(sql: string, dialect: Dialect['name']): string | undefined {
  const tokens = scan(sql.slice(0, 1000), dialect).filter(isCode);
  let at = tokens.findIndex(({ text }) => /^(?:into|update|table|on)$/i.test(text)) + 1;
  if (at === 0) return undefined;
  if (tokens[at + 1]?.text === '.') at += 2;
  const token = tokens[at];
  return token && unquote(token.text);
}
