import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { backendOf } from '../dialects/backend';
import type { ResolvedKey, SqlContext } from '../sql/context';
import { compileRaw } from '../sql/raw';
import { comparable, compileComparison, compileIn, NOTHING } from './match';
import { flatten, isConditional, isKey, isRaw, termOf } from './nodes';
import type { Conditional, Key, Operator, Raw } from './nodes';
import { anyCase, likePattern } from './patterns';

const MAX_DEPTH = 100;
const GROUP_SIZE = 8;
const MIRRORED = { '=': '=', '<>': '<>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** SQL that is safe to join with ` and `. A value that its column cannot hold equals nothing, on every database. */
export function compileConditional(conditional: Conditional, context: SqlContext): string {
  if (!isConditional(conditional)) {
    throw new InvalidArgumentError(`Expected a conditional such as db.eq(…), got ${describeValue(conditional)}.`);
  }
  return compile(conditional, context, 1);
}

function compile(conditional: Conditional, context: SqlContext, depth: number): string {
  if (depth > MAX_DEPTH) throw new InvalidArgumentError(`A conditional may nest at most ${MAX_DEPTH} levels deep.`);
  const term = termOf(conditional);
  switch (term.type) {
    case 'raw':
      return resolve(conditional as Raw, context).sql;
    case 'exists':
      return `exists ${resolve(term.subquery, context).sql}`;
    case 'not':
      return `(not (${compile(term.part, context, depth + 1)}))`;
    case 'and':
    case 'or':
      return join(
        flatten(conditional, term.type).map((part) => compile(part, context, depth + 1)),
        term.type,
      );
    case 'compare':
      return compare(term.left, term.operator, term.right, context);
    case 'in':
      return compileList(term.subject, term.values, context);
    case 'like':
    case 'contains':
      return withSubject(term.subject, context, (key) => search(key, term.type, term.text, context));
  }
}

/** SQLite limits the depth of an expression, and counts each term of a flat chain as a level. */
function join(parts: string[], operator: 'and' | 'or'): string {
  if (parts.length <= 1) return parts[0] ?? (operator === 'and' ? '1 = 1' : NOTHING);
  if (parts.length <= GROUP_SIZE) return `(${parts.join(` ${operator} `)})`;
  const half = parts.length >> 1;
  return `(${join(parts.slice(0, half), operator)} ${operator} ${join(parts.slice(half), operator)})`;
}

function isReference(operand: unknown): operand is Key | Raw {
  return isKey(operand) || isRaw(operand);
}

function resolve(operand: Key | Raw, context: SqlContext): ResolvedKey {
  return isRaw(operand) ? { sql: `(${compileRaw(operand.sql, operand.params, context)})` } : context.resolve(operand);
}

/** When the result no longer names its subject, the values that a raw subject bound are taken back. */
function withSubject(subject: Key | Raw, context: SqlContext, build: (key: ResolvedKey) => string): string {
  const bound = context.bindings.values.length;
  const sql = build(resolve(subject, context));
  if (sql === NOTHING) context.bindings.values.length = bound;
  return sql;
}

function compare(left: unknown, operator: Operator, right: unknown, context: SqlContext): string {
  if (isReference(left) && isReference(right)) {
    const side = (operand: Key | Raw): string => {
      const key = resolve(operand, context);
      return key.column?.kind === 'null' ? 'null' : comparable(key, context);
    };
    return `${side(left)} ${operator} ${side(right)}`;
  }
  if (isReference(left)) return withSubject(left, context, (key) => compileComparison(key, operator, right, context));
  if (isReference(right)) return compare(right, MIRRORED[operator], left, context);
  throw new InvalidArgumentError(
    `One side of a comparison must be db.key(…) or db.raw(…), got ${describeValue(left)} and ${describeValue(right)}.`,
  );
}

function compileList(subject: Key | Raw, values: readonly unknown[], context: SqlContext): string {
  // These need the subject more than once, and a raw subject must bind its values each time.
  const standsApart = (value: unknown): boolean => isReference(value) || (value === null && isRaw(subject));
  const plain = values.filter((value) => !standsApart(value));
  const list = withSubject(subject, context, (key) => compileIn(key, plain, context));
  const others = [...new Set(values.filter(standsApart))].map((value) => compare(subject, '=', value, context));
  return join([list, ...others], 'or');
}

function search(key: ResolvedKey, type: 'like' | 'contains', text: string, context: SqlContext): string {
  const { dialect, bindings } = context;
  if (key.sql === 'null' || text.includes('\0') || !text.isWellFormed()) return NOTHING;
  const backend = backendOf(dialect);
  const subject = backend.textOf(key.sql, key.column);
  return type === 'like'
    ? backend.like(subject, likePattern(text), bindings)
    : backend.contains(subject, anyCase(text), bindings);
}
