import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { typeOf, type Relation } from '@medusa/flex-model/engine';
import { rulesOf } from '../validation/rule-set';
import type { ValidatedModel } from './validated-model';
import { writeValue } from './values';

/** A request's body or query. In `URLSearchParams` and `FormData`, a repeated name gives a list. */
export type Input = object | null | undefined;

export function entriesOf(input: unknown): [string, unknown][] {
  if (input === null || input === undefined) return [];
  if (typeof input !== 'object' || Array.isArray(input)) {
    throw new InvalidArgumentError(`Expected an object of attributes, got ${describeValue(input)}.`);
  }
  if (!(Symbol.iterator in input)) return Object.entries(input);
  const groups = new Map<string, unknown[]>();
  for (const [name, value] of input as Iterable<[string, unknown]>) {
    if (!groups.get(name)?.push(value)) groups.set(name, [value]);
  }
  return Array.from(groups, ([name, values]) => [name, values.length === 1 ? values[0] : values]);
}

/** Data for a relation is held to the related class's own rules. */
function safelyBuilt(relation: Relation, value: unknown): unknown {
  if (Array.isArray(value))
    return value.map((item) => (isPlainObject(item) ? safelyBuilt(relation, item) : item) as unknown);
  if (!isPlainObject(value)) return value;
  const related = new relation.target.modelClass() as object as Partial<ValidatedModel>;
  if (!related.isAttributeSafe) throw relation.refuse('leads to a class that has no rules, so it cannot be safe');
  related.setAttributes!(value);
  return related;
}

export function assignAttributes(model: ValidatedModel, input: Input, safeOnly: boolean): void {
  const safe = safeOnly ? rulesOf(model).safe : undefined;
  const { relations } = typeOf(model);
  for (const [name, value] of entriesOf(input)) {
    if (value === undefined) continue;
    const relation = safe && relations.get(name);
    if (safe && !safe.has(name)) model.onUnsafeAttribute(name, value);
    else writeValue(model, name, relation ? safelyBuilt(relation, value) : value);
  }
}
