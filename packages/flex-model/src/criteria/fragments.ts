import { describeValue } from '@medusa/core-object';
import { db, type Conditional, type Dialect, type Params } from '@medusa/storage';
import { Bindings, compileRaw, isConditional } from '@medusa/storage/engine';
import { InvalidCriteriaError } from '../errors';
import type { RelationCriteria } from './criteria';

const OPTIONS = ['join', 'on', 'condition', 'having'] as const;

export type Fragments = Partial<Record<(typeof OPTIONS)[number], Conditional>>;

const isList = (params: Params | undefined): params is readonly unknown[] => Array.isArray(params);

/** Gives each piece of SQL text its own share of `params`, so that the pieces can be written in any order, or twice. */
export function readFragments(criteria: RelationCriteria, dialect: Dialect): Fragments {
  const { params } = criteria;
  const fragments: Fragments = {};
  const cursor = { next: 0 };
  for (const option of OPTIONS) {
    const text = criteria[option];
    if (text === undefined || text === '') continue;
    if (isConditional(text)) {
      fragments[option] = text;
    } else if (typeof text !== 'string') {
      throw new InvalidCriteriaError(`${option} takes SQL text, got ${describeValue(text)}. Attributes go in where.`);
    } else if (isList(params)) {
      const start = cursor.next;
      compileRaw(text, params, { dialect, bindings: new Bindings(dialect), resolve: () => ({ sql: '' }) }, cursor);
      fragments[option] = db.raw(text, params.slice(start, cursor.next));
    } else {
      fragments[option] = db.raw(text, params);
    }
  }
  if (isList(params) && cursor.next < params.length) {
    throw new InvalidCriteriaError(`params has ${params.length} values for ${cursor.next} "?" in the SQL text.`);
  }
  return fragments;
}
