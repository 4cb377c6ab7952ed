import type { Conditional, Params, Raw } from '@medusa/storage';

/** A `db.*` conditional, or attributes: a value means equal, an array one of, and `null` is null. */
export type Where = Conditional | Readonly<Record<string, unknown>>;

/** Column names, in a list or separated by commas. An expression needs `db.raw`. */
export type Columns = string | Raw | readonly (string | Raw)[];

/** Relations by name or dotted path, each optionally with criteria of its own. */
export type With = string | readonly With[] | { readonly [path: string]: RelationCriteria | true };

/** A scope's name, or names with their arguments, as in `{ recent: [5] }`. */
export type ScopeUse = string | Readonly<Record<string, unknown>>;

export interface Criteria {
  /** Safe for outside data. */
  where?: Where;
  /** SQL text, with `?` or `:name` for the values in `params`. */
  condition?: string | Conditional;
  /** A list fills the `?` of `join`, `on`, `condition` and `having`, in that order. */
  params?: Params;
  select?: Columns;
  distinct?: boolean;
  /** SQL text. */
  join?: string | Raw;
  group?: Columns;
  /** SQL text. */
  having?: string | Conditional;
  /** Column names, each optionally followed by `asc` or `desc`. */
  order?: Columns;
  limit?: number;
  offset?: number;
  with?: With;
  /** Gives an object keyed by this column instead of an array. */
  index?: string;
  /** The table's name in SQL text: `t`, or the name of the relation. */
  alias?: string;
  scopes?: ScopeUse | readonly ScopeUse[];
  /** Leaves out the class's default scope. */
  resetScope?: boolean;
  /** Joins a relation instead of loading it with a query of its own. In the main criteria: every relation. */
  together?: boolean;
}

export interface RelationCriteria extends Omit<Criteria, 'select'> {
  /** `false` joins the relation for filtering only, and loads nothing. */
  select?: Columns | false;
  /** SQL text that is added to the join's own condition. */
  on?: string | Conditional;
  /** `'INNER JOIN'` joins the relation and leaves out the parents that have none. */
  joinType?: string;
}

export type Scope = Criteria | ((...args: never[]) => Criteria);

/**
 * Criteria with where they came from. Only a relation's declaration is its author's own SQL throughout.
 * In a scope, `t` is the scope's own table, wherever that stands in the query.
 */
export interface Layer {
  readonly criteria: RelationCriteria;
  readonly origin: 'call' | 'relation' | 'scope';
}
