import { db, QueryError, type Column, type Conditional, type Table } from '@medusa/storage';
import { Bindings, compileConditional } from '@medusa/storage/engine';
import { MissingKeyError, UnknownTableError } from '../errors';
import { storedValue } from '../model/changes';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import { typeOf } from '../model/state';
import { Recheck, SchemaView, unknownField } from '../schema/schema-view';
import type { ModelStore } from '../store';
import { Journal } from './journal';

const MAX_DEADLOCK_ATTEMPTS = 10;
/** Rows in one statement, where a composite key needs a term for each. */
const COMPOSITE_CHUNK = 200;

export type Assignment = readonly [column: Column, encoded: unknown];

/** One attempt at the transaction of a save or a delete. */
export class Writing {
  readonly journal: Journal;
  readonly store: ModelStore;
  readonly #written = new Set<string>();

  private constructor(private readonly view: SchemaView) {
    this.store = view.store;
    this.journal = new Journal(view.store.storage);
  }

  /**
   * `prepare` and `write` run again when the schema has changed under them, or after a deadlock in a transaction of
   * their own. `finish` runs the hooks, once, before the commit.
   */
  static async run<T>(
    store: ModelStore,
    steps: { prepare?: () => Promise<void>; write: (writing: Writing) => Promise<T>; finish: () => Promise<void> },
  ): Promise<T> {
    const { storage } = store;
    let mayRetry = storage.currentTransaction === undefined;
    const attempt = async (view: SchemaView): Promise<T> => {
      await steps.prepare?.();
      return storage.transaction(async () => {
        const writing = new Writing(view);
        const result = await steps.write(writing);
        mayRetry = false;
        await store.wrote(writing.#written);
        await steps.finish();
        return result;
      });
    };
    for (let attempts = 1; ; attempts++) {
      try {
        return await SchemaView.run(store, attempt);
      } catch (error) {
        if (!(error instanceof QueryError && error.retryable && mayRetry) || attempts >= MAX_DEADLOCK_ATTEMPTS)
          throw error;
      }
    }
  }

  /** The table's definition, which stays as it is until the transaction ends. */
  async table(name: string, type: ModelType): Promise<Table> {
    const table = await this.view.table(name, type);
    if (!table) throw new UnknownTableError(name, 'The model was not read from this database.');
    if (!this.#written.has(name) && !(await this.store.storage.schema.isCurrent([table]))) throw new Recheck(name);
    this.#written.add(name);
    return table;
  }

  column(table: Table, name: string, type: ModelType): Column {
    const column = table.column(name);
    if (column) return column;
    this.view.confirm(table);
    throw unknownField(table, name, type.face.wayOut);
  }

  /** Updates the matching rows, or deletes them when there is nothing to assign. Gives how many matched. */
  change(table: Table, type: ModelType, where: Conditional, assignments?: readonly Assignment[]): Promise<number> {
    const { storage } = this.store;
    const bindings = new Bindings(storage.dialect);
    const sets = assignments?.map(([column, encoded]) => `${column.quotedName} = ${bindings.bind(encoded)}`);
    const head = sets ? `update ${table.quotedName} set ${sets.join(', ')}` : `delete from ${table.quotedName}`;
    const sql = `${head} where ${this.#compile(table, type, where, bindings)}`;
    return storage.write({ sql, expects: { tables: [table] } }, bindings.values);
  }

  async has(table: Table, type: ModelType, where: Conditional): Promise<boolean> {
    const { storage } = this.store;
    const bindings = new Bindings(storage.dialect);
    const sql = `select 1 from ${table.quotedName} where ${this.#compile(table, type, where, bindings)} limit 1`;
    return (await storage.read({ sql, expects: { tables: [table] } }, bindings.values)).length > 0;
  }

  #compile(table: Table, type: ModelType, where: Conditional, bindings: Bindings): string {
    const resolve = ({ name }: { name: string }) => {
      const column = this.column(table, name, type);
      return { sql: column.quotedName, column };
    };
    return compileConditional(where, { dialect: this.store.storage.dialect, bindings, resolve });
  }
}

export const matchAll = (names: readonly string[], values: readonly unknown[]): Conditional =>
  db.and(...names.map((name, index) => db.eq(db.key(name), values[index])));

/** Conditions that together match these values of `names`. */
export function matchAny(names: readonly string[], tuples: readonly (readonly unknown[])[]): Conditional[] {
  if (names.length === 1)
    return [
      db.in(
        db.key(names[0]!),
        tuples.map(([value]) => value),
      ),
    ];
  return Array.from({ length: Math.ceil(tuples.length / COMPOSITE_CHUNK) }, (_, chunk) =>
    db.or(...tuples.slice(chunk * COMPOSITE_CHUNK, (chunk + 1) * COMPOSITE_CHUNK).map((it) => matchAll(names, it))),
  );
}

/** The key that the model's row has in the database, whatever the model's attributes say by now. */
export function storedKey(model: Model, table: Table): unknown[] {
  const type = typeOf(model);
  const names = type.keyIn(table);
  if (names.length === 0) {
    throw new MissingKeyError(
      `"${table.name}" has no primary key, so its rows cannot be told apart. Name one in the class's static primaryKey.`,
    );
  }
  return names.map((name) => {
    const value = storedValue(model, name);
    if (value !== null && value !== undefined) return value;
    throw new MissingKeyError(
      `This ${type.label} was read without its key "${name}", so its row cannot be found again.`,
    );
  });
}
