import type { Column, ColumnDefinition, Dialect, Table } from '@medusa/storage';
import { draftColumn, kindOf } from '@medusa/storage/engine';
import type { ModelType } from '../model/model-type';
import type { IndexNeed, TableNeed } from '../schema/grow';
import { widen } from '../schema/widen';
import type { Write } from './capture';
import { encoderFor, unstorable } from './encode';
import { checkKey } from './insert';

type Kind = ColumnDefinition['kind'];

interface Slot {
  readonly name: string;
  /** `undefined` until a value, or a declaration, asks for the column. */
  kind: Kind | undefined;
  declared?: ColumnDefinition;
}

function holds(column: Column, value: unknown): boolean {
  try {
    column.encode(value);
    return true;
  } catch {
    return false;
  }
}

/** Works out what one table needs for the values that a save brings. */
export class TableSurvey {
  readonly #slots = new Map<string, Slot>();
  readonly #indexes = new Map<string, IndexNeed>();
  readonly #types = new Set<ModelType>();
  readonly #writes: Write[] = [];
  #names: readonly string[] | undefined;
  #row: Slot[] = [];

  constructor(
    readonly name: string,
    readonly table: Table | undefined,
    private readonly key: readonly string[],
  ) {
    if (!table) for (const column of key) this.#slot(column).kind = 'null';
  }

  get types(): ReadonlySet<ModelType> {
    return this.#types;
  }

  addWrite(write: Write): void {
    this.#writes.push(write);
    if (!this.#types.has(write.type)) this.#declare(write.type);
    if (write.conflictKey) this.addIndex({ columns: write.conflictKey, unique: true });
    this.addValues(write.names, write.values);
  }

  addValues(names: readonly string[], values: readonly unknown[]): void {
    if (names !== this.#names) [this.#names, this.#row] = [names, names.map((name) => this.#slot(name))];
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value === undefined) continue;
      const slot = this.#row[index]!;
      const kind = kindOf(value);
      if (kind === undefined) throw unstorable(this.name, slot.name, value);
      if (kind !== slot.kind) this.#take(slot, kind, value);
    }
  }

  addIndex(index: IndexNeed): void {
    this.#indexes.set(JSON.stringify(index), index);
  }

  need(withReferences: boolean): TableNeed {
    const indexes = [...this.#indexes.values()];
    const isForeignKey = (name: string) => indexes.some((it) => it.references && it.columns.includes(name));
    const columns = [...this.#slots.values()].flatMap(({ name, kind, declared }): ColumnDefinition | [] => {
      if (kind === undefined) return [];
      const definition = { ...declared, name, kind };
      if (this.table || !this.key.includes(name)) return definition;
      const counts = this.key.length === 1 && (kind === 'null' || kind === 'integer') && !isForeignKey(name);
      return { ...definition, nullable: false, ...(counts && { kind: 'integer', autoIncrement: true }) };
    });
    const kept = indexes.filter(({ references }) => withReferences || !references);
    return { table: this.name, primaryKey: this.key, columns, indexes: kept };
  }

  /** Tries every value on the columns as they will be, so that a refused save changes no schema. */
  rehearse(dialect: Dialect, need: TableNeed): void {
    const columns = new Map<string, Column>();
    for (const definition of need.columns) {
      const present = this.table?.column(definition.name);
      const isFixed = !present?.managed || present.kind === 'other' || this.key.includes(present.name);
      const kind = present && !isFixed ? widen(present.kind, definition.kind) : definition.kind;
      const stays = present && (isFixed || kind === present.kind);
      columns.set(definition.name, stays ? present : draftColumn(dialect, this.name, { ...definition, kind }));
    }
    const key = this.key.flatMap((name) => columns.get(name) ?? this.table?.column(name) ?? []);
    for (const type of this.#types) {
      const encoders = new Map(Array.from(columns, ([name, column]) => [name, encoderFor(dialect, type, column)]));
      for (const write of this.#writes.filter((it) => it.type === type)) {
        if (write.isInsert) checkKey(write, key);
        write.names.forEach((name, index) => {
          const value = write.values[index];
          if (value !== undefined && !(value === null && this.key.includes(name))) encoders.get(name)!(value);
        });
      }
    }
  }

  #slot(name: string): Slot {
    let slot = this.#slots.get(name);
    if (!slot) this.#slots.set(name, (slot = { name, kind: undefined }));
    return slot;
  }

  #declare(type: ModelType): void {
    this.#types.add(type);
    for (const [name, { definition, unique, index }] of type.fields) {
      const slot = this.#slot(name);
      slot.declared = definition;
      slot.kind = definition.kind === 'null' ? (slot.kind ?? 'null') : definition.kind;
      if (unique || index) this.addIndex({ columns: [name], unique });
    }
  }

  #take(slot: Slot, kind: Kind, value: unknown): void {
    if (slot.declared && slot.declared.kind !== 'null') return;
    // No JavaScript type is a decimal or a day, so such a column stays as it is for the values that it can hold.
    const column = this.table?.column(slot.name);
    const fits = (column?.kind === 'decimal' || column?.kind === 'day') && holds(column, value);
    slot.kind = widen(slot.kind ?? 'null', fits ? 'null' : kind);
  }
}
