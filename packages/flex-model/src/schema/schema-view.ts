import { StaleSchemaError, type Column, type Table } from '@medusa/storage';
import { UnknownFieldError, UnknownTableError } from '../errors';
import type { ModelType } from '../model/model-type';
import type { ModelStore } from '../store';

/** Each attempt follows a change that another process has just made, so only a fault uses them all. */
const MAX_SCHEMA_ATTEMPTS = 100;

/** Stops an attempt so that a table's definition is read again, outside any transaction that the attempt began. */
export class Recheck extends StaleSchemaError {
  constructor(readonly table: string) {
    super(table);
  }
}

/** The schema as one operation sees it. While fluid, what is missing counts as empty; while frozen it is an error. */
export class SchemaView {
  #rechecked: Set<string> | undefined;

  private constructor(readonly store: ModelStore) {}

  /** Runs `work`, and again whenever it turns out to have been built on outdated definitions. */
  static async run<T>(store: ModelStore, work: (view: SchemaView) => Promise<T>): Promise<T> {
    const view = new SchemaView(store);
    for (let attempt = 1; ; attempt++) {
      try {
        return await work(view);
      } catch (error) {
        if (!(error instanceof StaleSchemaError) || attempt >= MAX_SCHEMA_ATTEMPTS) throw error;
        if (!(error instanceof Recheck)) continue;
        await store.storage.schema.refresh(error.table);
        (view.#rechecked ??= new Set()).add(error.table);
      }
    }
  }

  readonly table = async (name: string, type: ModelType): Promise<Table | undefined> => {
    const { schema } = this.store.storage;
    const table = schema.peek(name) ?? (await schema.table(name));
    if (!table && this.store.frozen) throw new UnknownTableError(name, type.face.wayOut);
    return table;
  };

  /** Call before treating a column as missing: another process may have added it. */
  confirm(table: Table): void {
    if (!this.#rechecked?.has(table.name)) throw new Recheck(table.name);
  }

  column(table: Table | undefined, name: string, type: ModelType): Column | undefined {
    const column = table?.column(name);
    if (column || !table) return column;
    this.confirm(table);
    if (this.store.frozen) throw unknownField(table, name, type.face.wayOut);
    return undefined;
  }
}

export function unknownField(table: Table, name: string, wayOut: string): UnknownFieldError {
  const known = table.columns.map((column) => column.name);
  return new UnknownFieldError(table.name, name, known, wayOut);
}
