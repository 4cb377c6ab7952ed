import { StaleSchemaError, type NamedRows, type RawRow } from '@medusa/storage';
import { GraphNode, identifyByKey, identifyByValues, type Window } from '../hydration/assemble';
import type { Slot } from '../model/attribute-writer';
import type { Identity } from '../model/identity';
import type { Model } from '../model/model';
import { fansOut, keyOf, type Branch } from './branch';
import { pageJoin } from './paging';
import type { Plan } from './plan';
import { isDivider, SelectList } from './select-list';
import { clause, type Selection } from './selection';
import { compileItems } from './terms';

export interface Found {
  readonly models: Model[];
  /** The models of each joined relation. */
  readonly joined: ReadonlyMap<Plan, Model[]>;
  /** For a relation: its models by their parent's key. */
  readonly byParent: Map<Identity | undefined, Model[]>;
  /** What of the page is still to be cut in memory. */
  readonly window: Window;
}

export const nothingFound = (): Found => ({ models: [], joined: new Map(), byParent: new Map(), window: {} });

/** One statement that finds models, with the relations that are joined to them. */
export class ModelSelect {
  readonly #list: SelectList;
  /** Whether several rows may stand for one model. */
  readonly #merges: boolean;
  readonly #paging: 'rows' | 'models' | 'memory' | undefined;
  readonly #sql: string;

  /** `manyParents`: the page is for each parent, not for the statement. */
  constructor(
    private readonly selection: Selection,
    private readonly page: Window,
    manyParents = false,
  ) {
    const { root } = selection;
    const { query } = root.plan;
    const list = (this.#list = new SelectList(selection));
    const isPlain = list.selectsKey(root) && !query.isGrouped && !list.hasExpressions;
    const mayRepeat = fansOut(root) || root.steps.length > 1;
    this.#merges = root.children.length > 0 || (mayRepeat && isPlain);

    const isOneToOne = !manyParents && (query.isGrouped || !(this.#merges && mayRepeat));
    if (page.limit === undefined && page.offset === undefined) this.#paging = undefined;
    else this.#paging = isOneToOne ? 'rows' : isPlain ? 'models' : 'memory';
    this.#sql = this.#compile();
  }

  async run(): Promise<Found> {
    const { view, tables, bindings } = this.selection.sources;
    const { reader } = view.store;
    const list = this.#list;
    if (!list.hasExpressions) {
      return this.#build(
        await reader.read({ sql: this.#sql, expects: { tables, columns: list.columns } }, bindings.values),
      );
    }
    const result = await reader.readNamed({ sql: this.#sql, expects: { tables } }, bindings.values);
    // Nothing else checks the width of `alias.*` here, and a new column would shift every position after it.
    if (!isDivider(result.columns[list.columns.length])) {
      for (const { name } of tables) await view.store.storage.schema.refresh(name);
      throw new StaleSchemaError(tables[0]!.name);
    }
    return this.#build(result.rows, result);
  }

  #compile(): string {
    const { selection, page } = this;
    const { sources, root } = selection;
    const { query } = root.plan;
    let sql = this.#list.compile() + selection.from();
    if (this.#paging === 'models') sql += pageJoin(selection, page.limit, page.offset);
    sql += selection.where() + selection.grouping();

    const childOrder = selection.childOrderItems();
    const mayOrderByKey = this.#list.selectsKey(root) && !query.isGrouped;
    const isFirstOfAny = page.limit === 1 && page.offset === undefined && query.orders.length === 0;
    const needsTotalOrder = childOrder.length > 0 || (this.#paging !== undefined && !isFirstOfAny);
    sql += clause('order by', [
      ...selection.order(mayOrderByKey && needsTotalOrder),
      ...compileItems(sources, childOrder),
    ]);
    return this.#paging === 'rows' ? sql + sources.dialect.limit(page.limit, page.offset, sources.bindings) : sql;
  }

  #node(branch: Branch, nodes: Map<Plan, GraphNode>, result?: NamedRows, alsoBy: readonly Slot[] = []): GraphNode {
    const list = this.#list;
    const shape = list.shapeOf(branch, result);
    const identify = list.selectsKey(branch)
      ? identifyByKey([...keyOf(branch).map((name) => shape.field(name)!), ...alsoBy])
      : identifyByValues([...shape.fields, ...alsoBy]);
    const edges = branch.children
      .filter(({ plan }) => !plan.query.loadsNothing)
      .map((child) => ({
        relation: child.plan.relation,
        window: child.plan.query,
        node: list.parts.has(child) ? this.#node(child, nodes, result) : undefined,
      }));
    const node = new GraphNode(identify, (row) => shape.make(row), edges);
    nodes.set(branch.plan, node);
    return node;
  }

  #build(rows: readonly RawRow[], result?: NamedRows): Found {
    const { root } = this.selection;
    const list = this.#list;
    const nodes = new Map<Plan, GraphNode>();
    // Expressions may describe the link to one parent, so such models are not shared between parents.
    const node = this.#merges ? this.#node(root, nodes, result, result && list.parentKey) : undefined;
    const shape = list.shapeOf(root, result);
    const byRow = node ? rows.map((row) => node.take(row)) : rows.map((row) => shape.make(row));
    node?.linkChildren();

    const byParent = new Map<Identity | undefined, Model[]>();
    if (list.parentKey.length > 0) {
      const identify = identifyByKey(list.parentKey);
      byRow.forEach((model, index) => {
        const parent = identify(rows[index]!);
        const siblings = byParent.get(parent);
        if (model && siblings) siblings.push(model);
        else if (model) byParent.set(parent, [model]);
      });
      if (node) for (const [parent, siblings] of byParent) byParent.set(parent, [...new Set(siblings)]);
    }
    return {
      models: node ? node.models : (byRow as Model[]),
      joined: new Map(Array.from(nodes, ([plan, { models }]) => [plan, models])),
      byParent,
      window: this.#paging === 'memory' ? this.page : {},
    };
  }
}
