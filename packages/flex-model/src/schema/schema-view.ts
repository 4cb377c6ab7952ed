import { StaleSchemaError, type Column, type Table } from '@medusa/storage';
import { UnknownFieldError, UnknownTableError } from '../errors';
import type { ModelType } from '../model/model-type';
import type { ModelStore } from '../store';

/** Each attempt follows a change that another process has just made, so only a fault uses them all. */
export const MAX_SCHEMA_ATTEMPTS = 100;

/** Stops an attempt that missed a column in a cached definition, which another process may have outdated. */
class Recheck extends Error {
  constructor(readonly table: string) {
    super(`The columns of "${table}" must be read again.`);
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
        if (error instanceof Recheck) {
          await store.storage.schema.refresh(error.table);
          (view.#rechecked ??= new Set()).add(error.table);
        } else if (!(error instanceof StaleSchemaError) || attempt >= MAX_SCHEMA_ATTEMPTS) {
          throw error;
        }
      }
    }
  }

  readonly table = async (name: string, type: ModelType): Promise<Table | undefined> => {
    const { schema } = this.store.storage;
    const table = schema.peek(name) ?? (await schema.table(name));
    if (!table && this.store.frozen) throw new UnknownTableError(name, type.face.wayOut);
    return table;
  };

  /** Call before treating a column as missing. */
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
