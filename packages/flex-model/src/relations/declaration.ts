import type { RelationCriteria } from '../criteria/criteria';

export type RelationKind = 'belongsTo' | 'hasOne' | 'hasMany' | 'manyMany' | 'stat';

/** A foreign key: `'a'`, `'a, b'`, `['a', 'b']`, or mapped to the columns that it refers to, as `{ fk: 'pk' }`. */
export type ForeignKey = string | readonly string[] | Readonly<Record<string, string>>;

/** `'post_tag(post_id, tag_id)'`: the link table, its columns for this side, then those for the other. */
export type LinkKey = string | { readonly table: string; readonly columns: readonly string[] };

export interface RelationOptions extends RelationCriteria {
  /** The relation that leads here. A mapped key then reads `{ bridgeColumn: 'targetColumn' }`. */
  through?: string;
  /** What a save does to a model that was taken out of the relation. */
  onRemove?: 'unlink' | 'delete';
}

export interface StatOptions extends Omit<RelationOptions, 'onRemove'> {
  /** The value for a model that has no related rows: 0 unless given. */
  defaultValue?: unknown;
}

/** Asks nothing of a class's statics, so that classes that refer to each other keep their inferred types. */
export type TargetClass = new (...args: never[]) => object;

export interface RelationDeclaration<Kind extends RelationKind = RelationKind, Target = TargetClass> {
  readonly kind: Kind;
  /** A function that gives the related class, or the name of a table. */
  readonly target: (() => Target) | string;
  readonly key: ForeignKey | LinkKey;
  readonly options: RelationOptions & StatOptions;
}

export type RelationDeclarations = Readonly<Record<string, RelationDeclaration>>;

const declare =
  <Kind extends RelationKind, Key extends ForeignKey | LinkKey, Options extends StatOptions>(kind: Kind) =>
  <Target extends TargetClass>(
    target: (() => Target) | string,
    key: Key,
    options?: Options,
  ): RelationDeclaration<Kind, Target> => ({ kind, target, key, options: options ?? {} });

/** This model holds the foreign key. */
export const belongsTo = declare<'belongsTo', ForeignKey, RelationOptions>('belongsTo');
/** The other model holds the foreign key, and there is at most one. */
export const hasOne = declare<'hasOne', ForeignKey, RelationOptions>('hasOne');
/** The other models hold the foreign key. */
export const hasMany = declare<'hasMany', ForeignKey, RelationOptions>('hasMany');
/** A link table holds both keys. */
export const manyMany = declare<'manyMany', LinkKey, RelationOptions>('manyMany');
/** One value worked out from the related rows: `count(*)` unless `select` says otherwise. */
export const stat = declare<'stat', ForeignKey | LinkKey, StatOptions>('stat');
