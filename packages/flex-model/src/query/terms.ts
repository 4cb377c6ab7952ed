import { describeValue } from '@medusa/core-object';
import { db, type Raw } from '@medusa/storage';
import { compileRaw } from '@medusa/storage/engine';
import type { Term } from '../criteria/query';
import { InvalidCriteriaError } from '../errors';
import type { Home, Reference, Sources } from './sources';

/** One entry of `select`, `group` or `order`. */
export type Item =
  | { readonly kind: 'column'; readonly reference: Reference; readonly descending: boolean }
  | { readonly kind: 'expression'; readonly text: string; readonly compile: () => string }
  | { readonly kind: 'all' };

export type TermOption = 'select' | 'group' | 'order';

const PLAIN_NAME = /^(?:([\p{L}_][\p{L}\p{N}_]*)\.)?([\p{L}_][\p{L}\p{N}_]*)$/u;

/** Splits at the commas that are outside brackets and quotes. */
function splitList(text: string): string[] {
  const pieces = [];
  let [start, depth, quote] = [0, 0, ''];
  for (let index = 0; index < text.length; index++) {
    const character = text[index]!;
    if (quote) quote = character === quote ? '' : quote;
    else if (`'"\``.includes(character)) quote = character;
    else if (character === '(') depth++;
    else if (character === ')') depth--;
    else if (character === ',' && depth === 0) {
      pieces.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...pieces, text.slice(start)].map((piece) => piece.trim());
}

function splitDirection(text: string, option: TermOption): [name: string, descending: boolean] {
  const direction = option === 'order' ? /\s(asc|desc)$/i.exec(text) : null;
  return direction ? [text.slice(0, direction.index).trimEnd(), direction[1]!.length === 4] : [text, false];
}

/** How `name` is spelt after `as` in one of the selected expressions. */
function labelAmong(select: readonly Term[], name: string): string | undefined {
  for (const { value } of select) {
    const labels = (typeof value === 'string' ? value : value.sql).matchAll(/\bas\s(["`]?)([\p{L}\p{N}_]+)\1/giu);
    for (const [, quote, label] of labels) if (label === name) return `${quote}${label}${quote}`;
  }
  return undefined;
}

/** Reads column lists. Only `db.raw` and a relation's own declaration may put text into the SQL. */
export function readTerms(
  sources: Sources,
  home: Home,
  option: TermOption,
  terms: readonly Term[],
  select: readonly Term[] = [],
): Item[] {
  return terms.flatMap(({ value, origin, params }): Item | Item[] => {
    const expression = ({ sql, params }: Raw): Item => ({
      kind: 'expression',
      text: sql,
      compile: () => compileRaw(sql, params, sources.context(home, origin)),
    });
    const column = (text: string): Item | undefined => {
      const exact = sources.existing(home, origin, text);
      const [name, descending] = exact ? [text, false] : splitDirection(text, option);
      const reference = exact ?? (name === text ? undefined : sources.existing(home, origin, name));
      return reference && { kind: 'column', reference, descending };
    };
    const unknown = (text: string): Item => {
      const isStar =
        text === '*' || (text.endsWith('.*') && sources.find(home, origin, text.slice(0, -2)) === home.source);
      if (option === 'select' && isStar) return { kind: 'all' };
      const [name, descending] = splitDirection(text, option);
      const label = labelAmong(select, name);
      if (label) return expression(db.raw(descending ? `${label} desc` : label));
      const isLeftToDatabase = origin === 'relation' && (sources.view.store.frozen || sources.joinText !== '');
      if (PLAIN_NAME.test(name) && !isLeftToDatabase) {
        return { kind: 'column', reference: sources.resolve(home, origin, db.key(name)), descending };
      }
      if (origin === 'relation') return expression(db.raw(text, params));
      if (home.source.table) sources.view.confirm(home.source.table);
      throw new InvalidCriteriaError(
        `${option} takes column names${option === 'order' ? ', each with an optional asc or desc' : ''}, and ` +
          `${describeValue(text)} is none of "${home.source.type.table}". An expression needs db.raw(…).`,
      );
    };
    if (typeof value !== 'string') return expression(value);
    return column(value) ?? splitList(value).map((text) => column(text) ?? unknown(text));
  });
}

/** The SQL of `group` or `order` entries. A field that no row has yet changes neither. */
export function compileItems({ dialect }: Sources, items: readonly Item[]): string[] {
  return items.flatMap((item) => {
    if (item.kind === 'expression') return item.compile();
    if (item.kind === 'all' || (item.reference.source && !item.reference.column)) return [];
    const { sql, column } = item.reference;
    return (column ? dialect.comparable(sql, column) : sql) + (item.descending ? ' desc' : '');
  });
}

export const columnItem = (reference: Reference): Item => ({ kind: 'column', reference, descending: false });
