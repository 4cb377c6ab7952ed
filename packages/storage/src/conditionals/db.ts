import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import type { Params } from '../api/storage';
import { ConditionalNode, isConditional, isKey, isRaw, KeyNode, RawNode } from './nodes';
import type { Conditional, Key, Operator, Raw } from './nodes';

const MAX_PATTERN_LENGTH = 4000;

function expect(valid: boolean, expectation: string, value: unknown): void {
  if (!valid) throw new InvalidArgumentError(`Expected ${expectation}, got ${describeValue(value)}.`);
}

function key(name: string): Key;
function key(alias: string, name: string): Key;
function key(...names: string[]): Key {
  expect(names.length === 1 || names.length === 2, 'a name, or an alias and a name, for db.key()', names);
  for (const name of names) expect(typeof name === 'string' && name !== '', 'a name for db.key()', name);
  return new KeyNode(names.at(-2), names.at(-1) as string);
}

function operand(value: unknown): unknown {
  expect(value !== undefined, 'a value to compare (null stands for no value)', value);
  expect(!isConditional(value) || isRaw(value), 'a key, raw SQL or a value to compare', value);
  return value;
}

function subjectOf(value: Key | Raw): Key | Raw {
  expect(isKey(value) || isRaw(value), 'db.key(…) or db.raw(…) as the first argument', value);
  return value;
}

function comparison(operator: Operator): (a: unknown, b: unknown) => Conditional {
  return (a, b) => new ConditionalNode({ type: 'compare', operator, left: operand(a), right: operand(b) });
}

function search(type: 'like' | 'contains'): (a: Key | Raw, text: string) => Conditional {
  return (a, text) => {
    const valid = typeof text === 'string' && text.length <= MAX_PATTERN_LENGTH;
    expect(valid, `text of at most ${MAX_PATTERN_LENGTH} characters for db.${type}()`, text);
    return new ConditionalNode({ type, subject: subjectOf(a), text });
  };
}

function junction(type: 'and' | 'or'): (...parts: Conditional[]) => Conditional {
  return (...parts) => {
    for (const part of parts) expect(isConditional(part), `conditionals for db.${type}()`, part);
    return new ConditionalNode({ type, parts });
  };
}

function raw(sql: string, params?: Params): Raw {
  expect(typeof sql === 'string', 'SQL text for db.raw()', sql);
  if (params === undefined) return new RawNode(sql, undefined);
  if (Array.isArray(params)) return new RawNode(sql, Object.freeze([...(params as unknown[])]));
  expect(isPlainObject(params), 'an array or an object of params for db.raw()', params);
  return new RawNode(sql, Object.freeze({ ...params }));
}

/** Builds conditions. An operand is a key, raw SQL, or a value, which is always bound. */
export const db = Object.freeze({
  key,
  raw,
  /** With null, it means "is null". */
  eq: comparison('='),
  /** With null, it means "is not null". */
  ne: comparison('<>'),
  lt: comparison('<'),
  lte: comparison('<='),
  gt: comparison('>'),
  gte: comparison('>='),
  /** Case-sensitive on every database. `%` and `_` are wildcards, and a backslash makes the next character plain. */
  like: search('like'),
  /** Looks for plain text, ignoring case. A column of another kind is searched as its text. */
  contains: search('contains'),
  /** With no parts, it matches everything. */
  and: junction('and'),
  /** With no parts, it matches nothing. */
  or: junction('or'),

  /** An empty list matches nothing, and null in the list matches null. */
  in(a: Key | Raw, values: readonly unknown[]): Conditional {
    expect(Array.isArray(values), 'an array for db.in()', values);
    return new ConditionalNode({ type: 'in', subject: subjectOf(a), values: Array.from(values, operand) });
  },

  /** Both ends are included. */
  between(a: unknown, low: unknown, high: unknown): Conditional {
    return junction('and')(comparison('>=')(a, low), comparison('<=')(a, high));
  },

  isNull(a: Key | Raw): Conditional {
    return comparison('=')(subjectOf(a), null);
  },

  not(part: Conditional): Conditional {
    expect(isConditional(part), 'a conditional for db.not()', part);
    return new ConditionalNode({ type: 'not', part });
  },

  exists(subquery: Raw | string, params?: Params): Conditional {
    const given = isRaw(subquery) ? raw(subquery.sql, params ?? subquery.params) : raw(subquery, params);
    return new ConditionalNode({ type: 'exists', subquery: given });
  },
});
