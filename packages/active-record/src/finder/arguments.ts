import { describeValue, isPlainObject } from '@medusa/core-object';
import { InvalidCriteriaError, type Criteria } from '@medusa/flex-model';
import type { Params } from '@medusa/storage';
import { isConditional, isEmptyConditional } from '@medusa/storage/engine';

/** Names may be written with their colon, as in `{ ':id': 1 }`. */
export function readParams(params: Params | undefined): Params | undefined {
  if (!isPlainObject(params)) return params;
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name.replace(/^:/, ''), value]));
}

function copy<T>(value: T): T {
  if (Array.isArray(value)) return Object.freeze(value.map(copy)) as T;
  if (!isPlainObject(value)) return value;
  return Object.freeze(Object.fromEntries(Object.entries(value).map(([key, it]) => [key, copy(it)]))) as T;
}

/** A finder keeps criteria that nobody can change. */
export const frozenCopy: (criteria: Criteria) => Criteria = copy;

/** What is not criteria is passed on, for the engine to refuse. */
export function readQuery(query: unknown, params?: Params): Criteria | undefined {
  if (query === undefined) return undefined;
  if (typeof query === 'string') return { condition: query, params: readParams(params) };
  if (isConditional(query)) return { where: query };
  const criteria = query as Criteria;
  const given = isPlainObject(query) ? (params ?? criteria.params) : undefined;
  return given ? { ...criteria, params: readParams(given) } : criteria;
}

export function matching(attributes: unknown): Criteria {
  if (isPlainObject(attributes) && Object.keys(attributes).length > 0) return { where: attributes };
  throw new InvalidCriteriaError(
    `Expected at least one attribute to match, as in { id: 1 }, got ${describeValue(attributes)}.`,
  );
}

/** A filter that came out empty must not reach every row. */
export function refuseEmptyFilter(criteria: Criteria | undefined): void {
  if (!isPlainObject(criteria)) return;
  const { where, condition }: Criteria = criteria;
  const isEmptyWhere =
    'where' in criteria &&
    (!where || isEmptyConditional(where) || (isPlainObject(where) && Object.keys(where).length === 0));
  const isEmptyCondition = 'condition' in criteria && !condition;
  if (!isEmptyWhere && !isEmptyCondition) return;
  throw new InvalidCriteriaError(
    `${isEmptyWhere ? 'where' : 'condition'} is empty, which would change every row. Leave it out to mean that.`,
  );
}
