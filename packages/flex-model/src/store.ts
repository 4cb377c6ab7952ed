import type { Storage, Table } from '@medusa/storage';
import { BoundedCache } from '@medusa/storage/engine';
import type { Model } from './model/model';
import type { ModelType } from './model/model-type';
import type { Shape } from './model/shape';
import { rowOf, setSnapshot, shapeOf } from './model/state';

/** Runs the statements that find models. A query cache stands in here. */
export type Reader = Pick<Storage, 'read' | 'readNamed'>;

export type WriteObserver = (storage: Storage, tables: readonly string[]) => unknown;

const SHAPES_PER_TABLE = 200;

const writeObservers = new Set<WriteObserver>();

/** A storage as models use it: fluid or frozen, with what has been worked out for each of its tables. */
export class ModelStore {
  /** The store that found models belong to. */
  readonly home: ModelStore;
  readonly reader: Reader;
  readonly #shapes = new WeakMap<Table, BoundedCache<string, Shape>>();

  constructor(
    readonly storage: Storage,
    public frozen: boolean,
    derived?: { home: ModelStore; reader: Reader },
  ) {
    this.home = derived?.home ?? this;
    this.reader = derived?.reader ?? storage;
  }

  /** Calls `observer`, and waits for it, after each write made through models. A transaction may still be open. */
  static observeWrites(observer: WriteObserver): void {
    writeObservers.add(observer);
  }

  readingThrough(reader: Reader): ModelStore {
    return new ModelStore(this.storage, this.frozen, { home: this.home, reader });
  }

  /** The one shape for `key`, for as long as the table is unchanged. */
  shape(type: ModelType, table: Table, key: string, make: () => Shape): Shape {
    const byTable = this.home.#shapes;
    let shapes = byTable.get(table);
    if (!shapes) byTable.set(table, (shapes = new BoundedCache(SHAPES_PER_TABLE)));
    const fullKey = `${type.id} ${key}`;
    let shape = shapes.get(fullKey);
    if (!shape) shapes.set(fullKey, (shape = make()));
    return shape;
  }

  async wrote(tables: Iterable<string>): Promise<void> {
    for (const observer of writeObservers) await observer(this.storage, [...tables]);
  }
}

export function storeOf(model: Model): ModelStore {
  const { store, type } = shapeOf(model);
  return store ?? type.face.defaultStore(type);
}

export function bindToStore(model: Model, store: ModelStore): void {
  setSnapshot(model, shapeOf(model).in(store.home), rowOf(model));
}
