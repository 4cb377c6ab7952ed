import type { Dialect } from '../api/dialect';

export interface Token {
  /** `quoted` is a literal or a quoted name. `symbol` is one character of punctuation, or `::`. */
  type: 'space' | 'comment' | 'quoted' | 'word' | 'positional' | 'named' | 'symbol';
  text: string;
}

const WORD = /[\w\u0080-\uffff][\w$\u0080-\uffff]*/y;
const SPACE = /[ \t\r\n\f\v]+/y;
const NAMED = /:[\p{L}_][\p{L}\p{N}_]*/uy;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;
const LINE_COMMENT = {
  sqlite: /--[^\n]*/y,
  postgres: /--[^\r\n]*/y,
  mariadb: /(?:#|--(?![!-\uffff]))[^\n]*/y,
};

/** Splits SQL as its database would. The tokens' texts, joined, are the input. */
export function scan(sql: string, dialect: Dialect['name']): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < sql.length;) {
    const [type, end] = next(sql, at, dialect, tokens.at(-1));
    tokens.push({ type, text: sql.slice(at, end) });
    at = end;
  }
  return tokens;
}

export function isCode(token: Token): boolean {
  return token.type !== 'space' && token.type !== 'comment';
}

/** Replaces each `?` of finished SQL. */
export function replacePlaceholders(sql: string, dialect: Dialect['name'], replace: (index: number) => string): string {
  let index = 0;
  return scan(sql, dialect)
    .map((token) => (token.type === 'positional' ? replace(index++) : token.text))
    .join('');
}

/** The name that a word or a quoted name stands for. */
export function unquote(text: string): string {
  const mark = text.charAt(0);
  if (mark === '[') return text.slice(1, -1);
  return '"`\''.includes(mark) ? text.slice(1, -1).replaceAll(mark + mark, mark) : text;
}

function next(sql: string, at: number, dialect: Dialect['name'], previous?: Token): [Token['type'], number] {
  const endOf = (pattern: RegExp): number => {
    pattern.lastIndex = at;
    return pattern.test(sql) ? pattern.lastIndex : 0;
  };
  const char = sql.charAt(at);
  let end: number;
  if (char === '?') return ['positional', at + 1];
  if ((end = endOf(SPACE))) return ['space', end];
  if (dialect === 'postgres' && /^e'/i.test(sql.slice(at, at + 2))) return ['quoted', quoteEnd(sql, at + 1, true)];
  if ((end = endOf(WORD))) return ['word', end];
  if (char === "'" || char === '"') return ['quoted', quoteEnd(sql, at, dialect === 'mariadb')];
  if (char === '`' && dialect !== 'postgres') return ['quoted', quoteEnd(sql, at, false)];
  if (char === '[' && dialect === 'sqlite') return ['quoted', after(sql, ']', at)];
  if (dialect === 'postgres' && (end = endOf(DOLLAR_QUOTE))) return ['quoted', after(sql, sql.slice(at, end), end)];
  if ((end = endOf(LINE_COMMENT[dialect]))) return ['comment', end];
  if (sql.startsWith('/*', at)) {
    return ['comment', dialect === 'postgres' ? nestedCommentEnd(sql, at) : after(sql, '*/', at + 2)];
  }
  if (sql.startsWith('::', at) || sql.startsWith('\\?', at)) return ['symbol', at + 2];
  // Straight after a word, a colon belongs to an array slice or a label.
  if (previous?.type !== 'word' && (end = endOf(NAMED))) return ['named', end];
  return ['symbol', at + 1];
}

function after(sql: string, closer: string, from: number): number {
  const found = sql.indexOf(closer, from);
  return found < 0 ? sql.length : found + closer.length;
}

function quoteEnd(sql: string, start: number, backslashes: boolean): number {
  const mark = sql[start];
  for (let at = start + 1; at < sql.length; at++) {
    if (backslashes && sql[at] === '\\') at++;
    else if (sql[at] === mark && sql[++at] !== mark) return at;
  }
  return sql.length;
}

function nestedCommentEnd(sql: string, start: number): number {
  let depth = 0;
  for (let at = start; at < sql.length; at++) {
    const pair = sql.slice(at, at + 2);
    if (pair !== '/*' && pair !== '*/') continue;
    depth += pair === '/*' ? 1 : -1;
    at++;
    if (depth === 0) return at + 1;
  }
  return sql.length;
}
