import type { Column, Dialect, Key, Table } from '@medusa/storage';
import { Bindings, type ResolvedKey, type SqlContext } from '@medusa/storage/engine';
import type { Layer } from '../criteria/criteria';
import { InvalidCriteriaError, listNames } from '../errors';
import type { ModelType } from '../model/model-type';
import type { SchemaView } from '../schema/schema-view';

/** A table as it stands in one statement. */
export interface Source {
  readonly quoted: string;
  /** Missing while a fluid schema has not made it yet. */
  readonly table: Table | undefined;
  readonly type: ModelType;
}

/** Where a clause was written: bare names mean `source`, and `locals` go before the statement's other aliases. */
export interface Home {
  readonly source: Source;
  readonly locals: ReadonlyMap<string, Source>;
}

export interface Reference extends ResolvedKey {
  readonly name: string;
  readonly source: Source | undefined;
}

const MISSING = 'null';

function columnLike(table: Table | undefined, name: string): Column | undefined {
  const lower = name.toLowerCase();
  return table?.column(name) ?? table?.columns.find((column) => column.name.toLowerCase() === lower);
}

function referenceTo(source: Source, name: string, column: Column | undefined): Reference {
  return column
    ? { sql: `${source.quoted}.${column.quotedName}`, column, name: column.name, source }
    : { sql: MISSING, name, source };
}

/** The tables of one statement, the names that reach them, and the values bound so far. */
export class Sources {
  readonly dialect: Dialect;
  readonly bindings: Bindings;
  readonly tables: Table[] = [];
  /** Aliases that the statement does not have, but that were asked for. */
  readonly strangers = new Set<string>();
  /** The text of raw joins, whose aliases only the database knows. */
  joinText = '';
  /** Aliases that the statement can be rebuilt to have. */
  optional: readonly string[] = [];
  readonly #byAlias = new Map<string, Source>();
  readonly #taken = new Set<string>();

  constructor(readonly view: SchemaView) {
    this.dialect = view.store.storage.dialect;
    this.bindings = new Bindings(this.dialect);
  }

  add(alias: string, table: Table | undefined, type: ModelType, nameInSql = alias): Source {
    const isUsable =
      !this.#taken.has(nameInSql.toLowerCase()) && Buffer.byteLength(nameInSql) <= this.dialect.maxLabelBytes;
    const name = isUsable ? nameInSql : `#${this.#taken.size}`;
    this.#taken.add(name.toLowerCase());
    const source = { quoted: this.dialect.quote(name), table, type };
    if (!this.#byAlias.has(alias)) this.#byAlias.set(alias, source);
    if (table && !this.tables.includes(table)) this.tables.push(table);
    return source;
  }

  find(home: Home, origin: Layer['origin'], alias: string): Source | undefined {
    if (origin === 'scope' && alias === 't') return home.source;
    const source = home.locals.get(alias) ?? this.#byAlias.get(alias);
    if (!source) this.strangers.add(alias);
    return source;
  }

  column(source: Source, name: string): Reference {
    return referenceTo(source, name, this.view.column(source.table, name, source.type));
  }

  /** `name` or `alias.name`, if it is known to exist. */
  existing(home: Home, origin: Layer['origin'], text: string): Reference | undefined {
    const look = origin === 'relation' ? columnLike : (table: Table | undefined, name: string) => table?.column(name);
    const own = look(home.source.table, text);
    if (own) return referenceTo(home.source, text, own);
    const dot = text.indexOf('.');
    const source = dot > 0 ? this.find(home, origin, text.slice(0, dot)) : undefined;
    const column = source && look(source.table, text.slice(dot + 1));
    return column && referenceTo(source, column.name, column);
  }

  resolve(home: Home, origin: Layer['origin'], { alias, name }: Key): Reference {
    if (alias === undefined) {
      const dot = home.source.table?.column(name) ? -1 : name.indexOf('.');
      const isQualified = dot > 0 && this.#knows(home, origin, name.slice(0, dot));
      return isQualified
        ? this.resolve(home, origin, { alias: name.slice(0, dot), name: name.slice(dot + 1) })
        : this.#own(home.source, name, dot);
    }
    const source = this.find(home, origin, alias);
    if (source) return this.column(source, name);
    if (!this.#knows(home, origin, alias)) throw this.#unknownAlias(alias);
    return { sql: `${this.dialect.quote(alias)}.${this.dialect.quote(name)}`, name, source: undefined };
  }

  context(home: Home, origin: Layer['origin']): SqlContext {
    return {
      dialect: this.dialect,
      bindings: this.bindings,
      resolve: (key) => this.resolve(home, origin, key),
      qualify: (alias, name) => {
        const source = this.find(home, origin, alias);
        if (!source) return undefined;
        return source.table ? `${source.quoted}.${columnLike(source.table, name)?.quotedName ?? name}` : MISSING;
      },
    };
  }

  /** `albums.title` for a relation that is not joined would otherwise pass for a field that no row has yet. */
  #own(source: Source, name: string, dot: number): Reference {
    if (dot > 0 && source.type.relations.has(name.slice(0, dot))) throw this.#unknownAlias(name.slice(0, dot));
    return this.column(source, name);
  }

  #knows(home: Home, origin: Layer['origin'], alias: string): boolean {
    if (this.find(home, origin, alias) || this.optional.includes(alias)) return true;
    return alias !== '' && this.joinText.split(/[^\p{L}\p{N}_]+/u).includes(alias);
  }

  #unknownAlias(alias: string): InvalidCriteriaError {
    return new InvalidCriteriaError(
      `The query has no table called "${alias}"; it has ${listNames(this.#byAlias.keys())}. ` +
        `To name a relation's columns, join it: { with: { ${alias}: { together: true } } }.`,
    );
  }
}
