import type { Storage } from '@medusa/storage';
import { findExtras, type Extra } from '@medusa/storage/engine';

/** SQLite takes a name in any case. Mixing up two names elsewhere only invalidates more. */
export const fold = (name: string): string => name.toLowerCase();

/** What a database says of its tables and views. */
export class Catalog {
  /** The tables, the views, and the names that were looked for and not found. */
  readonly names: ReadonlySet<string>;
  readonly #folded: ReadonlySet<string>;
  readonly #views: ReadonlySet<string>;
  readonly #followers: ReadonlySet<string>;

  constructor(
    readonly tables: readonly string[],
    extras: readonly Extra[],
    sought: readonly string[],
  ) {
    const namesOf = (kind: Extra['kind']) => extras.filter((it) => it.kind === kind).map(({ name }) => name);
    this.names = new Set([...tables, ...namesOf('view'), ...sought]);
    this.#folded = new Set(tables.map(fold));
    this.#views = new Set(namesOf('view').map(fold));
    this.#followers = new Set(namesOf('on update rule').map(fold));
  }

  isView(name: string): boolean {
    return this.#views.has(fold(name));
  }

  isTable(name: string): boolean {
    return this.#folded.has(fold(name)) && !this.isView(name);
  }

  /** Whether one of the table's foreign keys changes when the key that it refers to does. */
  followsUpdates(name: string): boolean {
    return this.#followers.has(fold(name));
  }
}

const catalogs = new WeakMap<Storage, Catalog>();

/** Read once, and again for a name that is new to it, which a migration may have added. */
export async function catalogOf(storage: Storage, names: readonly string[]): Promise<Catalog> {
  const known = catalogs.get(storage);
  if (known && names.every((name) => known.names.has(name))) return known;
  const [tables, extras] = [await storage.schema.tableNames(), await findExtras(storage)];
  const catalog = new Catalog(tables, extras, [...(catalogs.get(storage)?.names ?? []), ...names]);
  catalogs.set(storage, catalog);
  return catalog;
}
