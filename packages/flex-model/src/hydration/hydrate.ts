import type { RawRow } from '@medusa/storage';
import { valueAt } from '../model/attribute-writer';
import { pickAttributes, readAttribute, removeAttribute, writeAttribute } from '../model/attributes';
import { isSameValue } from '../model/changes';
import { guessKey } from '../model/identity';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { fieldFor, Shape, type ShapeField } from '../model/shape';
import { rowOf, setSnapshot, shapeOf } from '../model/state';
import { exposeRelations } from '../relations/class-fields';
import { ownerOfModel, type RelationOwner } from '../relations/lookup';
import type { Relation } from '../relations/relation';
import { GraphNode, identifyByKey, identifyByValues, type Identify } from './assemble';
import { claimRelations, Labels, type Claim } from './claims';
import type { RowSet } from './row-set';

export interface HydrateOptions {
  /** The main model's alias in the labels: its table or `t` unless given. */
  readonly alias?: string | undefined;
  /** Which attributes the main model takes: by default its declared fields, or all when it declares none. */
  readonly fields?: 'all' | 'declared' | 'none';
  /** The only relations of the main model to fill. */
  readonly relations?: readonly Relation[];
}

/** The labels of the main model, and below it those of its relations. */
export function claimLabels(owner: RelationOwner, all: readonly string[], options: HydrateOptions): Claim {
  const labels = new Labels(all);
  const table = owner.type.tableIfAny;
  const firstAlias = table === undefined ? all.find((label) => label.includes('.'))?.split('.')[0] : undefined;
  const isAllAliased = all.every((label) => label.includes('.'));
  const positions = labels.take(options.alias ? [options.alias] : [table, 't', isAllAliased ? firstAlias : undefined]);
  const isAliased = positions.size > 0;
  const only = options.relations && new Map(options.relations.map((relation) => [relation.name, relation]));
  const root = { owner: only ? { ...owner, relations: only } : owner, positions, path: '', children: new Map() };
  claimRelations(labels, root);
  // Among plain labels, a dot is just part of a name.
  const keepsDots = !isAliased && !isAllAliased;
  const plain = labels.takeWhere((label) => (keepsDots || !label.includes('.') ? label : undefined));
  for (const [name, position] of plain) if (!positions.has(name)) positions.set(name, position);
  return root;
}

function keyAmong(type: ModelType, set: RowSet, names: readonly string[]): readonly string[] {
  const known = type.declaredKey ?? set.tableOf(type)?.primaryKey;
  if (known) return known.every((name) => names.includes(name)) ? known : [];
  return guessKey(type, names);
}

interface Reading {
  readonly shape: Shape;
  readonly identify: Identify;
  /** Whether the row is one that the database has. */
  readonly isStored: (row: RawRow) => boolean;
}

function readingFor({ owner: { type }, positions }: Claim, set: RowSet, mode?: HydrateOptions['fields']): Reading {
  const table = set.tableOf(type);
  const all = Array.from(positions, ([name, position]): ShapeField => {
    const column = table?.column(name);
    return column ? fieldFor(column, position) : { name, position, decode: set.decoderAt(position) };
  });
  const key = keyAmong(type, set, [...positions.keys()]);
  const takesAll = mode === undefined ? type.fields.size === 0 : mode === 'all';
  const fields = all.filter(({ name }) => takesAll || type.fields.has(name) || key.includes(name));
  const unselected = table?.columns.map(({ name }) => name).filter((name) => !fields.some((it) => it.name === name));
  const byKey = identifyByKey(key.map((name) => all.find((field) => field.name === name)!));
  const byValues = identifyByValues(all);
  return {
    shape: new Shape(type, set.store?.home, fields, table, unselected),
    identify: (row) => byKey(row) ?? byValues(row),
    isStored: (row) => set.store !== undefined || byKey(row) !== undefined,
  };
}

/** The class's defaults for fields that the rows lack. On a stored model, a save would write them over the real values. */
function unreadDefaults(shape: Shape): [name: string, value: unknown][] {
  const { type, table } = shape;
  if (table) return [];
  const isUnread = (name: string) => !shape.field(name) && type.face.stores(name, type, table);
  return Object.entries(pickAttributes(type.face.construct(type.modelClass), isUnread));
}

function makerFor({ shape, isStored }: Reading): (row: RawRow) => Model {
  const defaults = unreadDefaults(shape);
  return (row) => {
    const model = shape.make(row);
    if (!isStored(row)) setSnapshot(model, shape.type.blank, undefined);
    else for (const [name] of defaults) removeAttribute(model, name);
    return model;
  };
}

function nodeFor(claim: Claim, set: RowSet, identify: Identify, make: (row: RawRow) => Model, nodes: GraphNode[]) {
  const edges = Array.from(claim.children, ([relation, child]) => {
    const reading = readingFor(child, set);
    const node: GraphNode = nodeFor(child, set, reading.identify, makerFor(reading), nodes);
    return { relation, window: { index: relation.criteria.index }, node };
  });
  const node = new GraphNode(identify, make, edges);
  nodes.push(node);
  return node;
}

/** Builds graphs from joined rows, in one pass. Gives the models of each level, the main ones last. */
export function hydrateGraphs(root: Claim, set: RowSet): Model[][] {
  const reading = readingFor(root, set);
  // With nothing joined and no key, equal rows are still separate models.
  if (root.children.size === 0 && keyAmong(root.owner.type, set, [...root.positions.keys()]).length === 0) {
    return [set.rows.map(makerFor(reading))];
  }
  const nodes: GraphNode[] = [];
  const node = nodeFor(root, set, reading.identify, makerFor(reading), nodes);
  for (const row of set.rows) node.take(row);
  node.linkChildren();
  return nodes.map(({ models }) => models);
}

/** Fills an existing model from the rows that belong to the first main model among them. */
export function hydrateInto(model: Model, set: RowSet, options: HydrateOptions): void {
  const root = claimLabels(ownerOfModel(model), set.labels, options);
  const { shape, identify, isStored } = readingFor(root, set, options.fields);
  const [first] = set.rows;
  if (!first) return;
  exposeRelations(model);
  if (options.fields !== 'none') {
    for (const field of shape.fields) {
      if (first[field.position] !== undefined) writeAttribute(model, field.name, valueAt(field, first));
    }
    const { store } = shapeOf(model);
    if (isStored(first) && !rowOf(model)) {
      setSnapshot(model, store ? shape.in(store) : shape, first);
      for (const [name, value] of unreadDefaults(shape)) {
        if (isSameValue(value, readAttribute(model, name))) removeAttribute(model, name);
      }
    }
  }
  const node = nodeFor(
    root,
    set,
    () => 0,
    () => model,
    [],
  );
  const identity = identify(first);
  for (const row of set.rows) if (identify(row) === identity) node.take(row);
  node.linkChildren();
}
