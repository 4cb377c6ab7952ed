import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { db, StaleSchemaError, type Column, type Conditional, type Statement, type Table } from '@medusa/storage';
import { Bindings, isConditional, isKey } from '@medusa/storage/engine';
import { matchAttribute } from '../criteria/where';
import { listNames, MissingKeyError } from '../errors';
import type { Model } from '../model/model';
import type { ModelType } from '../model/model-type';
import type { Shape } from '../model/shape';
import { SchemaView } from '../schema/schema-view';
import type { ModelStore } from '../store';
import { wholeShape } from './select-list';

function keyValues(type: ModelType, names: readonly string[], key: unknown): unknown[] {
  const values =
    names.length > 1 && Array.isArray(key)
      ? (key as unknown[])
      : isPlainObject(key) && Object.keys(key).length === names.length
        ? names.map((name) => (Object.hasOwn(key, name) ? key[name] : undefined))
        : [key];
  const isValue = (value: unknown) =>
    value !== undefined && !Array.isArray(value) && !isPlainObject(value) && !isConditional(value) && !isKey(value);
  if (values.length === names.length && values.every(isValue)) return values;
  const form = names.length === 1 ? 'one value' : 'an object with those names, or a list of their values';
  throw new InvalidArgumentError(
    `The key of ${type.label} is ${listNames(names)}: give ${form}, got ${describeValue(key)}.`,
  );
}

/** Matches the rows with any of these primary keys. A composite key is an object, or a list in the key's order. */
export async function matchKeys(store: ModelStore, type: ModelType, keys: readonly unknown[]): Promise<Conditional> {
  const table = await SchemaView.run(store, (view) => view.table(type.table, type));
  // Until the table is made, nothing says what its key will be.
  if (!table && !type.declaredKey && keys.every((key) => key !== undefined)) return db.or();
  const names = type.keyIn(table);
  if (names.length === 0) {
    throw new MissingKeyError(`"${type.table}" has no primary key. Name one in the class's static primaryKey.`);
  }
  const tuples = keys.map((key) => keyValues(type, names, key));
  if (names.length === 1) return matchAttribute(names[0]!, tuples.length === 1 ? tuples[0]![0] : tuples.flat());
  const matches = tuples.map((values) => db.and(...names.map((name, index) => matchAttribute(name, values[index]))));
  return matches.reduce((either, match) => db.or(either, match), db.or());
}

/** All that finding one row by a plain key needs, worked out once for each table definition. */
class KeyLookup {
  readonly #column: Column | undefined;
  readonly #statement: Statement;
  readonly #shape: Shape;

  constructor(
    readonly home: ModelStore,
    type: ModelType,
    readonly table: Table,
  ) {
    const { dialect } = home.storage;
    const key = type.keyIn(table);
    const alias = dialect.quote('t');
    this.#column = key.length === 1 ? table.column(key[0]!) : undefined;
    this.#shape = wholeShape(home, type, table);
    this.#statement = {
      sql:
        `select ${dialect.selectAll(alias, table, 0)} from ${table.quotedName} as ${alias} ` +
        `where ${alias}.${this.#column?.quotedName} = ${new Bindings(dialect).bind(0)}`,
      expects: { tables: [table], columns: table.columns },
    };
  }

  encode(key: unknown): unknown {
    const column = this.#column;
    if (column?.kind !== (typeof key === 'number' ? 'integer' : typeof key === 'string' ? 'text' : 'other')) return;
    try {
      return column.kind === 'other' ? undefined : column.encode(key);
    } catch {
      return undefined;
    }
  }

  async find(store: ModelStore, encoded: unknown): Promise<Model | null | undefined> {
    try {
      const [row] = await store.reader.read(this.#statement, [encoded]);
      return row ? this.#shape.make(row) : null;
    } catch (error) {
      if (error instanceof StaleSchemaError) return undefined;
      throw error;
    }
  }
}

const lookups = new WeakMap<Table, WeakMap<ModelType, KeyLookup>>();

/** The usual find by key, with no criteria to compile. Gives `undefined` when the case needs the general way. */
export function findByPlainKey(
  store: ModelStore,
  type: ModelType,
  key: unknown,
): Promise<Model | null | undefined> | undefined {
  const table = store.storage.schema.peek(type.table);
  if (!table) return undefined;
  let byType = lookups.get(table);
  if (!byType) lookups.set(table, (byType = new WeakMap()));
  let lookup = byType.get(type);
  if (lookup?.home !== store.home) byType.set(type, (lookup = new KeyLookup(store.home, type, table)));
  const encoded = lookup.encode(key);
  return encoded === undefined ? undefined : lookup.find(store, encoded);
}
