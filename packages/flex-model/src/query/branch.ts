import { hopsOf } from '../relations/path';
import type { Plan, RelationPlan } from './plan';
import type { Home, Source, Sources } from './sources';

/** A table on the way from a parent to its related models: `from` on the table before equals `to` on this one. */
export interface Step {
  readonly source: Source;
  readonly from: readonly string[];
  readonly to: readonly string[];
  /** Whose conditions apply here. A link table has none. */
  readonly plan: Plan | undefined;
}

/** A plan, placed in a statement. */
export interface Branch<P extends Plan = Plan> extends Home {
  readonly plan: P;
  /** The last one reaches `source`. The main table of a find has none. */
  readonly steps: readonly Step[];
  readonly children: readonly Branch<RelationPlan>[];
  /** Columns that the relations loaded afterwards will start from. */
  readonly needed: readonly string[];
}

const startOf = (plan: RelationPlan) => plan.bridge?.type ?? plan.owner;

async function placeSteps(sources: Sources, plan: RelationPlan, locals: Map<string, Source>): Promise<Step[]> {
  const steps = plan.bridge ? await placeSteps(sources, plan.bridge, locals) : [];
  for (const { tableName, table, type, from, to } of await hopsOf(plan.relation, startOf(plan), sources.view.table)) {
    const source = sources.add(type ? plan.alias : tableName, table, type ?? plan.type);
    locals.set(type ? plan.alias : tableName, source);
    // Yii's name for a link table.
    if (!type) locals.set(`${plan.relation.name}_${plan.alias}`, source);
    steps.push({ source, from, to, plan: type && plan });
  }
  return steps;
}

async function firstColumns(sources: Sources, plan: RelationPlan): Promise<readonly string[]> {
  if (plan.bridge) return firstColumns(sources, plan.bridge);
  return (await hopsOf(plan.relation, plan.owner, sources.view.table))[0]!.from;
}

async function grow<P extends Plan>(sources: Sources, plan: P, home: Home, steps: Step[]): Promise<Branch<P>> {
  sources.joinText += plan.query.joins.map(({ value }) => ` ${value.sql}`).join('');
  const children = [];
  for (const child of plan.joined) children.push(await placeRelation(sources, child));
  const needed = plan.query.index === undefined ? [] : [plan.query.index];
  if (plan.query.select.length > 0) {
    for (const child of plan.separate) needed.push(...(await firstColumns(sources, child)));
    for (const { plan: child } of children) if (child.relation.holdsKey) needed.push(...child.relation.columns);
  }
  return { ...home, plan, steps, children, needed };
}

export async function placeMain(sources: Sources, plan: Plan, nameInSql?: string): Promise<Branch> {
  const { type, alias } = plan;
  const source = sources.add(alias, await sources.view.table(type.table, type), type, nameInSql);
  return grow(sources, plan, { source, locals: new Map() }, []);
}

/** `withOwner` also places the parent's table, for a relation whose own SQL names it. */
export async function placeRelation(
  sources: Sources,
  plan: RelationPlan,
  withOwner = false,
): Promise<Branch<RelationPlan>> {
  const locals = new Map<string, Source>();
  const steps = await placeSteps(sources, plan, locals);
  if (withOwner) {
    const table = await sources.view.table(plan.owner.table, plan.owner);
    const source = sources.add('t', table, plan.owner);
    const key = plan.owner.keyIn(table);
    if (key.length === 0) throw plan.relation.refuse(`names its owner's table, which then needs a primary key`);
    if (!locals.has(plan.ownerAlias)) locals.set(plan.ownerAlias, source);
    steps.unshift({ source, from: key, to: key, plan: undefined });
  }
  return grow(sources, plan, { source: steps.at(-1)!.source, locals }, steps);
}

/** Whether its tables exist. A branch that a fluid schema has not made yet is left out of the SQL. */
export const isPresent = ({ source, steps }: Branch): boolean =>
  source.table !== undefined && steps.every((step) => step.source.table !== undefined);

export const keyOf = ({ source }: Branch): readonly string[] => source.type.keyIn(source.table);

/** Whether the join names the table's whole primary key, as that of a `hasOne` with a shared key does. */
function joinsByKey({ steps: [step, ...more] }: Branch): boolean {
  const key = step?.source.table?.primaryKey ?? [];
  return more.length === 0 && key.length > 0 && key.every((name) => step!.to.includes(name));
}

/** Whether joins below the branch can repeat its rows. */
export function fansOut({ plan, children }: Branch): boolean {
  const repeats = (child: Branch<RelationPlan>) =>
    ((!child.plan.relation.holdsKey || child.plan.relation.referenced !== undefined) && !joinsByKey(child)) ||
    fansOut(child);
  return plan.query.joins.length > 0 || children.some(repeats);
}
