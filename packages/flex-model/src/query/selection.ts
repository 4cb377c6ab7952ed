import type { Conditional } from '@medusa/storage';
import { compileConditional, compileMatch, compileRaw } from '@medusa/storage/engine';
import type { Clause } from '../criteria/query';
import { identityOf } from '../model/identity';
import { readAttribute } from '../model/attributes';
import type { Model } from '../model/model';
import { isPresent, keyOf, type Branch, type Step } from './branch';
import type { RelationPlan } from './plan';
import type { Home, Reference, Source, Sources } from './sources';
import { columnItem, compileItems, readTerms, type Item } from './terms';

const NOTHING = '1 = 0';

export const clause = (keyword: string, parts: readonly string[], separator = ', '): string =>
  parts.length === 0 ? '' : ` ${keyword} ${parts.join(separator)}`;

const tableSql = ({ table, quoted }: Source): string => `${table!.quotedName} as ${quoted}`;

function distinctValues(models: readonly Model[], name: string): unknown[] {
  const values = new Map<unknown, unknown>();
  for (const model of models) {
    const value = readAttribute(model, name);
    if (value !== null && value !== undefined) values.set(identityOf(value), value);
  }
  return [...values.values()];
}

/** Writes a statement's clauses. Each call binds values, so they are called in the order that the SQL has them. */
export class Selection {
  /** For a relation: the columns that say which parent a row belongs to. */
  readonly parentKey: readonly Reference[];
  readonly #parentValues: readonly unknown[][];

  constructor(
    readonly sources: Sources,
    readonly root: Branch,
    parents: readonly Model[] = [],
  ) {
    const entry = root.steps[0];
    this.parentKey = entry?.to.map((name) => sources.column(entry.source, name)) ?? [];
    this.#parentValues = entry?.from.map((name) => distinctValues(parents, name)) ?? [];
  }

  /** Whether it is certain, without asking, that no row matches. */
  get isEmpty(): boolean {
    if (!isPresent(this.root) || this.#parentValues.some((values) => values.length === 0)) return true;
    return this.parentKey.some(({ column }) => !column);
  }

  get key(): Reference[] {
    return keyOf(this.root).map((name) => this.sources.column(this.root.source, name));
  }

  from(): string {
    const { source, steps } = this.root;
    let sql = ` from ${tableSql(source)}`;
    for (let index = steps.length - 1; index > 0; index--) {
      const before = steps[index - 1]!.source;
      sql += ` inner join ${tableSql(before)} on ${this.#equalKeys(before, steps[index]!).join(' and ')}`;
    }
    return sql + this.#joinsBelow(this.root);
  }

  where(): string {
    const { root, sources } = this;
    // A composite key is narrowed column by column here, and matched exactly in memory.
    const parents = this.parentKey.map((key, index) =>
      compileMatch(key, this.#parentValues[index], sources.context(root, 'call')),
    );
    const filters =
      root.steps.length === 0
        ? this.#compile(root, root.plan.query.filters)
        : root.steps.flatMap((step) => this.#filters(root, step));
    const lacksRequired = (branch: Branch): boolean =>
      branch.children.some((child) => (child.plan.query.inner && !isPresent(child)) || lacksRequired(child));
    return clause('where', [...parents, ...filters, ...(lacksRequired(root) ? [NOTHING] : [])], ' and ');
  }

  /** `always` groups by the parent even when the criteria name no group. */
  grouping(always = false): string {
    const { root, sources } = this;
    const { groups, havings, select, isGrouped } = root.plan.query;
    if (!isGrouped && !always) return '';
    const items = [...this.parentKey.map(columnItem), ...readTerms(sources, root, 'group', groups, select)];
    return clause('group by', compileItems(sources, items)) + clause('having', this.#compile(root, havings), ' and ');
  }

  orderItems(branch: Branch = this.root): Item[] {
    const { orders, select } = branch.plan.query;
    return readTerms(this.sources, branch, 'order', orders, select);
  }

  /** The main order. `total` breaks ties by key, so that pages never overlap. */
  order(total: boolean): string[] {
    const items = this.orderItems();
    const isOrderedBy = ({ sql }: Reference) => items.some((it) => it.kind === 'column' && it.reference.sql === sql);
    const tieBreakers = total ? this.key.filter((key) => !isOrderedBy(key)) : [];
    return compileItems(this.sources, [...items, ...tieBreakers.map(columnItem)]);
  }

  /** The orders of the joined relations, which sort rows within one parent. */
  childOrderItems(branch: Branch = this.root): Item[] {
    return branch.children
      .filter((child) => isPresent(child))
      .flatMap((child) => [...this.orderItems(child), ...this.childOrderItems(child)]);
  }

  #compile(home: Home, clauses: readonly Clause<Conditional>[]): string[] {
    return clauses.map(({ value, origin }) => compileConditional(value, this.sources.context(home, origin)));
  }

  #filters({ locals }: Branch, { source, plan }: Step): string[] {
    return plan ? this.#compile({ source, locals }, plan.query.filters) : [];
  }

  #equalKeys(before: Source, { source, from, to }: Step): string[] {
    return from.map((name, index) => {
      const sides = [this.sources.column(source, to[index]!), this.sources.column(before, name)];
      // A column that has held only null has no type to compare yet.
      const hasValues = sides.every(({ column }) => column !== undefined && column.kind !== 'null');
      if (!hasValues) return NOTHING;
      // A key that came from a form may have widened its column to text, which PostgreSQL compares with text only.
      const isWidened = sides.some(({ column }) => column!.managed && column!.kind === 'text');
      return sides
        .map(({ sql, column }) => (isWidened && column!.kind === 'integer' ? `concat(${sql}, '')` : sql))
        .join(' = ');
    });
  }

  #joinsBelow(branch: Branch): string {
    const relations = branch.children.filter(isPresent).map((child) => this.#join(branch.source, child));
    const written = branch.plan.query.joins.map(
      ({ value, origin }) => ` ${compileRaw(value.sql, value.params, this.sources.context(branch, origin))}`,
    );
    return relations.join('') + written.join('');
  }

  /** A relation's conditions go in its `on`, so that they choose children and never drop parents. */
  #join(parent: Source, branch: Branch<RelationPlan>): string {
    const type = branch.plan.query.inner ? 'inner' : 'left';
    const joins = branch.steps.map((step, index) => {
      const on = [...this.#equalKeys(branch.steps[index - 1]?.source ?? parent, step), ...this.#filters(branch, step)];
      return ` ${type} join ${tableSql(step.source)} on ${on.join(' and ')}`;
    });
    return joins.join('') + this.#joinsBelow(branch);
  }
}
