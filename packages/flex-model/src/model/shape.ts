import type { Column, RawRow, Table } from '@medusa/storage';
import { dropInitialRelations } from '../relations/class-fields';
import type { ModelStore } from '../store';
import { CompiledWriter, valueAt, type Slot } from './attribute-writer';
import { removeAttribute } from './attributes';
import type { Attributes } from './face';
import type { Model } from './model';
import type { ModelType } from './model-type';
import { setSnapshot, typeOf } from './state';

export interface ShapeField extends Slot {
  readonly column?: Column | undefined;
}

export const fieldFor = (column: Column, position: number): ShapeField => ({
  name: column.name,
  position,
  decode: column.decode,
  column,
});

/** Where each attribute stands in a row. All the models of one query share one. */
export class Shape {
  #byName: Map<string, ShapeField> | undefined;
  #writer: CompiledWriter | undefined;
  #instantiate: ((attributes: Attributes) => Model) | undefined;
  /** Most classes do not, and their first model shows it. */
  #initializesRelations = true;
  #variants: WeakMap<Column | ModelStore | ModelType, Shape> | undefined;

  constructor(
    readonly type: ModelType,
    readonly store: ModelStore | undefined,
    readonly fields: readonly ShapeField[],
    readonly table?: Table,
    /** Columns that a partial `select` left out. */
    readonly unselected: readonly string[] = [],
  ) {}

  field(name: string): ShapeField | undefined {
    return (this.#byName ??= new Map(this.fields.map((field) => [field.name, field]))).get(name);
  }

  make(row: RawRow): Model {
    const writer = this.#writer ?? this.#prepare();
    if (this.#instantiate) return this.#makeChosen(this.#instantiate, row);
    const { type } = this;
    const model = type.face.construct(type.modelClass);
    if (this.#initializesRelations) this.#initializesRelations = dropInitialRelations(model);
    this.#fill(model, row, writer);
    return model;
  }

  fill(model: Model, row: RawRow): void {
    this.#fill(model, row, this.#writer ?? this.#prepare());
  }

  /** This shape with `column` at a position after all the others. */
  with(column: Column): Shape {
    return this.#variant(column, () => {
      const position = Math.max(-1, ...this.fields.map((field) => field.position)) + 1;
      const fields = [...this.fields.filter(({ name }) => name !== column.name), fieldFor(column, position)];
      const unselected = this.unselected.filter((name) => name !== column.name);
      return new Shape(this.type, this.store, fields, this.table, unselected);
    });
  }

  in(store: ModelStore): Shape {
    if (store === this.store) return this;
    return this.#variant(store, () => new Shape(this.type, store, this.fields, this.table, this.unselected));
  }

  as(type: ModelType): Shape {
    if (type === this.type) return this;
    return this.#variant(type, () => new Shape(type, this.store, this.fields, this.table, this.unselected));
  }

  #variant(key: Column | ModelStore | ModelType, make: () => Shape): Shape {
    const variants = (this.#variants ??= new WeakMap());
    let shape = variants.get(key);
    if (!shape) variants.set(key, (shape = make()));
    return shape;
  }

  #prepare(): CompiledWriter {
    const { type } = this;
    this.#instantiate = type.face.instantiator?.(type.modelClass);
    return (this.#writer = new CompiledWriter(type, this.fields));
  }

  #fill(model: Model, row: RawRow, writer: CompiledWriter): void {
    setSnapshot(model, this, row);
    writer.write(model, row);
    // A default that the class gave to a column that was not read would overwrite the stored value at the next save.
    for (let index = 0; index < this.unselected.length; index++) removeAttribute(model, this.unselected[index]!);
  }

  #makeChosen(instantiate: (attributes: Attributes) => Model, row: RawRow): Model {
    const model = instantiate(Object.fromEntries(this.fields.map((field) => [field.name, valueAt(field, row)])));
    const chosen = typeOf(model);
    dropInitialRelations(model);
    (chosen.modelClass === this.type.modelClass ? this : this.as(chosen)).fill(model, row);
    return model;
  }
}
