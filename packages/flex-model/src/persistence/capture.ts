import type { Table } from '@medusa/storage';
import { listAttributes, readAttribute, type AttributeList } from '../model/attributes';
import { changedAttributes } from '../model/changes';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { isNew, shapeOf } from '../model/state';
import { sameItems } from '../model/same-items';
import type { ModelStore } from '../store';
import { isInPlace, type Entry, type Graph, type KeyEdge } from './graph';

/** One row to write. An `undefined` value is left to the database. A class for the reason that `Entry` is. */
export class Write implements AttributeList {
  constructor(
    readonly model: Model,
    readonly type: ModelType,
    readonly isInsert: boolean,
    readonly names: readonly string[],
    readonly values: unknown[],
    readonly edges: readonly KeyEdge[],
    /** For an upsert: the columns that find the row to update instead. */
    readonly conflictKey: readonly string[] | undefined,
  ) {}
}

export interface CaptureOptions {
  /** Writes no attributes of the given models but these, and no relations. */
  readonly only?: readonly string[] | undefined;
  /** New models among those given update the row with the same values in these columns, or the same key. */
  readonly upsertBy?: readonly string[] | 'key' | undefined;
}

/** Which of a model's properties are stored. Models in a row mostly have the same ones. */
interface Layout {
  readonly type: ModelType;
  readonly properties: readonly string[];
  readonly names: readonly string[];
  /** Left out when all are stored. */
  readonly positions: readonly number[] | undefined;
}

/** Fixes what a save writes. Writes with the same names share one list, which later steps rely on for speed. */
export class Capture {
  #layout: Layout | undefined;
  readonly #extended = new Map<readonly string[], Map<string, readonly string[]>>();

  constructor(
    private readonly store: ModelStore,
    private readonly graph: Graph,
    private readonly options: CaptureOptions,
  ) {}

  writes(): Write[] {
    const writes: Write[] = [];
    for (const entry of this.graph.entries.values()) {
      const write = entry.approved ? this.#writeOf(entry) : undefined;
      if (write && (write.isInsert || write.names.length > 0)) writes.push(write);
    }
    return writes;
  }

  /** The value that a foreign key will get, or one of its kind while the database has yet to make it. */
  sample(parent: Model, name: string, depth = 0): unknown {
    const value = readAttribute(parent, name);
    if (value !== null && value !== undefined) return value;
    const edge = this.graph.entries.get(parent)?.edges.find(({ columns }) => columns.includes(name));
    if (edge && depth < 100) return this.sample(edge.parent, edge.referenced[edge.columns.indexOf(name)]!, depth + 1);
    const kind = this.graph.knownTable(shapeOf(parent).type.table)?.column(name)?.kind ?? 'integer';
    return kind === 'integer' ? 0 : kind === 'bigint' ? 0n : '';
  }

  #writeOf(entry: Entry): Write {
    const { model, isRoot } = entry;
    const { type } = shapeOf(model);
    const table = this.graph.knownTable(type.table);
    const isInsert = isNew(model);
    const { only, upsertBy } = this.options;
    const list = isInsert ? this.#everything(model, type, table) : this.#changes(model, table, isRoot);
    if (only) {
      list.values = list.values.filter((_, index) => only.includes(list.names[index]!));
      list.names = list.names.filter((name) => only.includes(name));
    }
    const edges = entry.edges.length === 0 ? entry.edges : entry.edges.filter((edge) => !isInPlace(model, edge));
    for (const { parent, columns, referenced } of edges) {
      columns.forEach((name, index) => {
        if (!list.names.includes(name)) list.names = this.#extend(list.names, name);
        list.values[list.names.indexOf(name)] = this.sample(parent, referenced[index]!);
      });
    }
    const conflictKey = !isRoot || !isInsert ? undefined : upsertBy === 'key' ? type.keyIn(table) : upsertBy;
    return new Write(model, type, isInsert, list.names, list.values, edges, conflictKey);
  }

  #changes(model: Model, table: Table | undefined, isRoot: boolean): AttributeList {
    const changes = changedAttributes(model, table);
    const { store, type } = shapeOf(model);
    if (changes.names.length > 0 || !isRoot || !store || store.storage === this.store.storage) return changes;
    // A model from another connection may be of another database. Writing its key shows whether its row is here.
    const names = type.keyIn(table);
    return { names, values: names.map((name) => readAttribute(model, name)) };
  }

  #everything(model: Model, type: ModelType, table: Table | undefined): AttributeList {
    const list = listAttributes(model);
    let layout = this.#layout;
    if (layout?.type !== type || !sameItems(layout.properties, list.names)) {
      const isOverride = (name: string, at: number) => typeof list.values[at] === 'function' && type.isReserved(name);
      const positions = list.names.flatMap((name, at) =>
        type.face.stores(name, type, table) && !isOverride(name, at) ? at : [],
      );
      const names = positions.map((at) => list.names[at]!);
      const isWhole = names.length === list.names.length;
      layout = this.#layout = { type, properties: list.names, names, positions: isWhole ? undefined : positions };
    }
    list.names = layout.names;
    if (layout.positions) list.values = layout.positions.map((at) => list.values[at]);
    return list;
  }

  #extend(names: readonly string[], name: string): readonly string[] {
    const longer = this.#extended.get(names) ?? new Map<string, readonly string[]>();
    this.#extended.set(names, longer);
    if (!longer.has(name)) longer.set(name, [...names, name]);
    return longer.get(name)!;
  }
}
