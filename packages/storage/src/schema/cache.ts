import type { Table } from '../api/schema';
import type { Session } from '../connection/session';
import type { Backend } from '../dialects/backend';
import { BoundedCache } from '../support/bounded-cache';
import { andThen, type Eventually } from '../support/eventually';
import type { Hold, Level } from '../transactions/level';
import { detailsOf } from './column';
import { buildTable, fingerprint } from './table';

/** The tables' definitions. What a transaction reads stays its own until it commits. */
export class SchemaCache {
  readonly #committed = new Map<string, Table>();
  readonly #byFingerprint = new BoundedCache<string, Table>(2000);
  /** The schema version at which each table was last seen, where the database has one. */
  readonly #seenAt = new WeakMap<Table, unknown>();

  constructor(private readonly backend: Backend) {}

  peek(name: string, level: Level | undefined): Table | undefined {
    return level?.open && level.hold.tables.has(name) ? level.hold.tables.get(name) : this.#committed.get(name);
  }

  async load(session: Session, level: Level | undefined, name: string): Promise<Table | undefined> {
    const version = await session.schemaVersion?.();
    const spec = await this.backend.describe(session, name);
    let table: Table | undefined;
    if (spec) {
      const key = fingerprint(spec);
      const made = (table = this.#byFingerprint.get(key) ?? buildTable(this.backend, spec));
      this.#byFingerprint.set(key, made);
      this.#seenAt.set(made, version);
      // After a rollback, another change may be given the same version.
      level?.hold.innermost?.rollbacks.push(() => this.#seenAt.delete(made));
    }
    this.set(name, table, level);
    return table;
  }

  set(name: string, table: Table | undefined, level: Level | undefined): void {
    if (!level?.depth) {
      if (table) this.#committed.set(name, table);
      else this.#committed.delete(name);
      return;
    }
    const { tables, verified, innermost } = level.hold;
    const [had, previous] = [tables.has(name), tables.get(name)];
    const replaced = this.peek(name, level);
    if (replaced && replaced !== table) verified.delete(replaced);
    tables.set(name, table);
    innermost?.rollbacks.push(() => (had ? tables.set(name, previous) : tables.delete(name)));
  }

  /** For a schema change whose extent is not known. */
  forgetAll(level: Level | undefined): void {
    for (const name of [...this.#committed.keys(), ...(level?.hold.tables.keys() ?? [])])
      this.set(name, undefined, level);
    level?.hold.verified.clear();
  }

  commit(hold: Hold): void {
    for (const [name, table] of hold.tables) this.set(name, table, undefined);
    hold.tables.clear();
  }

  /** The first of these tables that has changed, if any has. It asks the database as little as it can. */
  findChanged(
    session: Session,
    level: Level | undefined,
    tables: readonly Table[],
    knownVersion?: unknown,
  ): Eventually<Table | undefined> {
    if (this.areVerified(level, tables)) return undefined;
    if (!session.schemaVersion) return this.#probe(session, level, tables);
    return andThen(knownVersion ?? session.schemaVersion(), (version) => {
      for (const table of tables) {
        if (this.#seenAt.get(table) !== version) return this.reload(session, level, tables);
      }
      if (level?.depth) for (const table of tables) level.hold.verified.add(table);
      return undefined;
    });
  }

  areVerified(level: Level | undefined, tables: readonly Table[]): boolean {
    return level !== undefined && tables.every((table) => level.hold.verified.has(table));
  }

  /** Reads all of these again, and gives the first that has changed. */
  async reload(session: Session, level: Level | undefined, tables: readonly Table[]): Promise<Table | undefined> {
    let changed: Table | undefined;
    for (const table of new Set(tables)) if ((await this.load(session, level, table.name)) !== table) changed ??= table;
    return changed;
  }

  async #probe(session: Session, level: Level | undefined, tables: readonly Table[]): Promise<Table | undefined> {
    for (const table of tables) {
      if (level?.hold.verified.has(table)) continue;
      const fields = await session.probe?.(table.quotedName);
      const same =
        this.peek(table.name, level) === table &&
        fields?.length === table.columns.length &&
        table.columns.every((column, index) => detailsOf(column).spec.signature === fields[index]?.signature);
      if (!same && (await this.load(session, level, table.name)) !== table)
        return (await this.reload(session, level, tables)) ?? table;
      if (level?.depth) level.hold.verified.add(table);
    }
    return undefined;
  }
}
