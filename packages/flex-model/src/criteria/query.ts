import { describeValue, isPlainObject } from '@medusa/core-object';
import type { Conditional, Dialect, Params, Raw } from '@medusa/storage';
import { isRaw } from '@medusa/storage/engine';
import { InvalidCriteriaError, listNames } from '../errors';
import type { ModelType } from '../model/model-type';
import type { Layer, RelationCriteria } from './criteria';
import { readFragments } from './fragments';
import { defaultScopes, usedScopes } from './scopes';
import { readWhere } from './where';
import { readWith } from './with';

export interface Clause<T> {
  readonly value: T;
  readonly origin: Layer['origin'];
  /** Named values, for a relation's own SQL in `select`, `group` and `order`. */
  readonly params?: Params | undefined;
}

export type Term = Clause<string | Raw>;

export const CRITERIA_OPTIONS: ReadonlySet<string> = new Set<keyof RelationCriteria>([
  ...(['where', 'condition', 'params', 'select', 'distinct', 'join', 'group', 'having', 'order', 'limit'] as const),
  ...(['offset', 'with', 'index', 'alias', 'scopes', 'resetScope', 'together', 'on', 'joinType'] as const),
]);

const MAX_SCOPE_DEPTH = 32;

function refuse(option: string, expected: string, value: unknown): never {
  throw new InvalidCriteriaError(`${option} takes ${expected}, got ${describeValue(value)}.`);
}

function readCount(option: string, value: unknown): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) >= 0)) return value as number;
  return refuse(option, 'a whole number, 0 or more', value);
}

function readName(option: string, value: unknown): string | undefined {
  return value === undefined || (typeof value === 'string' && value !== '') ? value : refuse(option, 'a name', value);
}

function readTerms(option: string, value: unknown, { origin, criteria }: Layer): Term[] {
  if (value === undefined || value === '') return [];
  const params = Array.isArray(criteria.params) ? undefined : criteria.params;
  return (Array.isArray(value) ? value : [value]).map((term: unknown) =>
    typeof term === 'string' || isRaw(term)
      ? { value: term, origin, params }
      : refuse(option, 'column names or db.raw(…)', term),
  );
}

function isInnerJoin(joinType: unknown): boolean {
  if (typeof joinType === 'string' && /^(inner|inner join|join)$/i.test(joinType)) return true;
  if (typeof joinType === 'string' && /^left( outer)?( join)?$/i.test(joinType)) return false;
  return refuse('joinType', `'LEFT OUTER JOIN' or 'INNER JOIN'`, joinType);
}

export function checkCriteria(criteria: unknown): void {
  if (!isPlainObject(criteria)) refuse('A finder', 'criteria such as { where: { name } }', criteria);
  for (const option in criteria) {
    if (CRITERIA_OPTIONS.has(option)) continue;
    throw new InvalidCriteriaError(
      `Criteria have no option "${option}"; attributes go in where. The options: ${listNames(CRITERIA_OPTIONS)}.`,
    );
  }
}

/** Layers of criteria, checked and merged. Conditions add up; a later order comes first; a later limit wins. */
export class Query {
  filters: Clause<Conditional>[] = [];
  joins: Clause<Raw>[] = [];
  havings: Clause<Conditional>[] = [];
  /** Empty means every column. */
  select: Term[] = [];
  groups: Term[] = [];
  orders: Term[] = [];
  relations = new Map<string, Layer[]>();
  loadsNothing = false;
  distinct = false;
  inner = false;
  together: boolean | undefined;
  limit: number | undefined;
  offset: number | undefined;
  index: string | undefined;
  alias: string | undefined;

  constructor(
    private readonly type: ModelType,
    private readonly dialect: Dialect,
    layers: readonly Layer[],
  ) {
    for (const { criteria } of layers) checkCriteria(criteria);
    if (!layers.some(({ criteria }) => criteria.resetScope)) {
      for (const criteria of defaultScopes(type)) this.#addScope(criteria, 0);
    }
    for (const layer of layers) this.#add(layer, 0);
  }

  get isGrouped(): boolean {
    return this.groups.length > 0 || this.havings.length > 0;
  }

  get isPaged(): boolean {
    return this.limit !== undefined || this.offset !== undefined;
  }

  #addScope(criteria: RelationCriteria, depth: number): void {
    if (depth > MAX_SCOPE_DEPTH) {
      throw new InvalidCriteriaError(`The scopes of ${this.type.label} use each other in a circle.`);
    }
    checkCriteria(criteria);
    this.#add({ criteria, origin: 'scope' }, depth + 1);
  }

  #add(layer: Layer, depth: number): void {
    const { criteria, origin } = layer;
    if (criteria.scopes !== undefined) {
      for (const scope of usedScopes(this.type.modelClass, criteria.scopes)) this.#addScope(scope, depth);
    }
    const { join, on, condition, having } = readFragments(criteria, this.dialect);
    const where = criteria.where === undefined ? [] : readWhere(criteria.where);
    for (const value of [...where, on, condition]) if (value) this.filters.push({ value, origin });
    if (join) this.joins.push({ value: isRaw(join) ? join : refuse('join', 'SQL text', join), origin });
    if (having) this.havings.push({ value: having, origin });

    if (criteria.select === false) this.loadsNothing = true;
    else this.select.push(...readTerms('select', criteria.select, layer));
    this.groups.push(...readTerms('group', criteria.group, layer));
    this.orders.unshift(...readTerms('order', criteria.order, layer));
    if (criteria.with !== undefined) readWith(criteria.with, origin, this.relations);
    if (criteria.joinType !== undefined) this.inner = isInnerJoin(criteria.joinType);

    this.distinct = criteria.distinct ?? this.distinct;
    this.together = criteria.together ?? this.together;
    this.limit = readCount('limit', criteria.limit) ?? this.limit;
    this.offset = readCount('offset', criteria.offset) ?? this.offset;
    this.index = readName('index', criteria.index) ?? this.index;
    this.alias = readName('alias', criteria.alias) ?? this.alias;
  }
}
