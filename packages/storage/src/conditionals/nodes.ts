import type { Params } from '../api/storage';

/** A reference to a column, made by `db.key`. */
export interface Key {
  readonly alias: string | undefined;
  readonly name: string;
}

/** An immutable condition, made by `db`. Data from outside can never pass for one. */
export interface Conditional {
  readonly [Symbol.toStringTag]: 'Conditional';
}

/** SQL text, made by `db.raw`. It serves as a condition and as an operand. */
export interface Raw extends Conditional {
  readonly sql: string;
  readonly params: Params | undefined;
}

export type Operator = '=' | '<>' | '<' | '<=' | '>' | '>=';

/** @internal */
export type Term =
  | { type: 'compare'; operator: Operator; left: unknown; right: unknown }
  | { type: 'like' | 'contains'; subject: Key | Raw; text: string }
  | { type: 'in'; subject: Key | Raw; values: readonly unknown[] }
  | { type: 'and' | 'or'; parts: readonly Conditional[] }
  | { type: 'not'; part: Conditional }
  | { type: 'exists'; subquery: Raw }
  | { type: 'raw' };

/** @internal */
export class KeyNode implements Key {
  constructor(
    readonly alias: string | undefined,
    readonly name: string,
  ) {
    Object.freeze(this);
  }
}

/** @internal */
export class ConditionalNode implements Conditional {
  constructor(readonly term: Term) {
    Object.freeze(term);
    if (new.target === ConditionalNode) Object.freeze(this);
  }

  get [Symbol.toStringTag](): 'Conditional' {
    return 'Conditional';
  }
}

/** @internal */
export class RawNode extends ConditionalNode implements Raw {
  constructor(
    readonly sql: string,
    readonly params: Params | undefined,
  ) {
    super({ type: 'raw' });
    Object.freeze(this);
  }
}

export function isConditional(value: unknown): value is Conditional {
  return value instanceof ConditionalNode;
}

export function isRaw(value: unknown): value is Raw {
  return value instanceof RawNode;
}

export function isKey(value: unknown): value is Key {
  return value instanceof KeyNode;
}

/** @internal */
export function termOf(conditional: Conditional): Term {
  return (conditional as ConditionalNode).term;
}

/** Whether it is `db.and()` of nothing, which matches every row. */
export function isEmptyConditional(value: unknown): boolean {
  return isConditional(value) && flatten(value, 'and').length === 0;
}

/** The parts of nested `and`s, or of nested `or`s, as one list. It uses no recursion: `reduce` nests them deeply. */
export function flatten(conditional: Conditional, type: 'and' | 'or'): Conditional[] {
  const parts: Conditional[] = [];
  const pending = [conditional];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const term = termOf(next);
    if (term.type === type) for (const part of term.parts.toReversed()) pending.push(part);
    else parts.push(next);
  }
  return parts;
}
