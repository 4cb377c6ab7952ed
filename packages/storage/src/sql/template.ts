import type { Dialect } from '../api/dialect';
import { BoundedCache } from '../support/bounded-cache';
import { scan, type Token } from './scanner';

export interface Slot {
  /** The name of a `:name` placeholder. */
  key: string | undefined;
  /** Set when the slot stands for a whole `in (?)`, which each database has its own way to make long or empty. */
  list?: 'in' | 'not in';
}

type Part = string | Slot | { alias: string; name: string };

const LONGEST_CACHED = 10_000;
const templates = new BoundedCache<string, Part[]>(500);

/** Raw SQL as plain text, placeholders and `alias.name` pairs. */
export function templateOf(sql: string, dialect: Dialect['name']): readonly Part[] {
  if (sql.length > LONGEST_CACHED) return parse(scan(sql, dialect));
  const key = `${dialect} ${sql}`;
  let parts = templates.get(key);
  if (!parts) templates.set(key, (parts = parse(scan(sql, dialect))));
  return parts;
}

function parse(tokens: Token[]): Part[] {
  const parts: Part[] = [];
  let text = '';
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    const found = listAt(tokens, at) ?? pairAt(tokens, at) ?? slotAt(tokens, at);
    if (found) {
      parts.push(text, found.part);
      text = '';
      at = found.last;
    } else text += token.text === '\\?' ? '?' : token.text;
  }
  // A closing line comment would swallow whatever the caller appends.
  parts.push(tokens.at(-1)?.type === 'comment' ? `${text}\n` : text);
  return parts;
}

function slotAt(tokens: Token[], at: number): { part: Slot; last: number } | undefined {
  const token = tokens[at];
  if (token?.type === 'positional') return { part: { key: undefined }, last: at };
  return token?.type === 'named' ? { part: { key: token.text.slice(1) }, last: at } : undefined;
}

function listAt(tokens: Token[], start: number): { part: Slot; last: number } | undefined {
  let at = start;
  const advance = (): void => {
    at += tokens[at + 1]?.type === 'space' ? 2 : 1;
  };
  const take = (text: string): boolean => {
    const found = tokens[at]?.text.toLowerCase() === text;
    if (found) advance();
    return found;
  };
  const list = take('not') ? 'not in' : 'in';
  const slot = take('in') && take('(') && slotAt(tokens, at);
  if (!slot) return undefined;
  advance();
  return tokens[at]?.text === ')' ? { part: { ...slot.part, list }, last: at } : undefined;
}

function pairAt(tokens: Token[], at: number): { part: Part; last: number } | undefined {
  const [alias, dot, name, following] = tokens.slice(at, at + 4);
  if (alias?.type !== 'word' || dot?.text !== '.' || name?.type !== 'word' || /^\d/.test(alias.text)) return undefined;
  if (tokens[at - 1]?.text === '.' || following?.text === '.' || following?.text === '(') return undefined;
  return { part: { alias: alias.text, name: name.text }, last: at + 2 };
}
