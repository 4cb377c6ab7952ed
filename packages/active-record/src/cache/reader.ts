import { inspect } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import type { ModelStore, Reader } from '@medusa/flex-model/engine';
import type { Decoder, NamedRows, RawRow, Statement, Storage } from '@medusa/storage';
import { defaultCache, type QueryCache } from './registry';
import { digest, stampsOf } from './stamps';
import { tablesBehind } from './tables';

const RESULTS = 'medusa.query.results.1';
const IN_FULL = {
  depth: null,
  maxArrayLength: null,
  maxStringLength: null,
  customInspect: false,
  breakLength: Infinity,
};

export interface Caching {
  readonly seconds: number;
  readonly cache: QueryCache | undefined;
}

/** Decoders are functions, so what they give for each row is kept in their place. */
interface KeptRows {
  readonly columns: string[];
  readonly rows: RawRow[];
  readonly decoded: (unknown[] | undefined)[];
}

function keep({ columns, rows, decoders }: NamedRows): KeptRows {
  const decodeAll = (decode: Decoder, at: number) => rows.map((row) => (row[at] === null ? null : decode(row[at])));
  return { columns, rows, decoded: decoders.map((decode, at) => decode && decodeAll(decode, at)) };
}

function revive({ columns, rows, decoded }: KeptRows): NamedRows {
  const decoders = decoded.map((values, at): Decoder | undefined => {
    const byRaw = values && new Map(rows.map((row, index) => [row[at], values[index]]));
    const fresh = (value: unknown) => (typeof value === 'object' ? (deserialize(serialize(value)) as unknown) : value);
    return byRaw && ((raw) => fresh(byRaw.get(raw)));
  });
  return { columns, rows, decoders };
}

class CachingReader implements Reader {
  constructor(
    private readonly storage: Storage,
    private readonly caching: Caching,
  ) {}

  read(statement: Statement, values: readonly unknown[]): Promise<RawRow[]> {
    return this.#remember('rows', statement, values, () => this.storage.read(statement, values));
  }

  async readNamed(statement: Statement, values: readonly unknown[]): Promise<NamedRows> {
    const load = async () => keep(await this.storage.readNamed(statement, values));
    return revive(await this.#remember('named', statement, values, load));
  }

  async #remember<T>(
    form: string,
    statement: Statement,
    values: readonly unknown[],
    load: () => Promise<T>,
  ): Promise<T> {
    const { storage } = this;
    // A transaction must see its own writes, and nobody else may.
    if (storage.currentTransaction) return load();
    const { seconds, cache = defaultCache() } = this.caching;
    const stamps = await stampsOf(cache, storage, await tablesBehind(storage, statement));
    // The position and the form of raw values follow the columns and the driver.
    const layout = statement.expects?.tables.map(({ columns }) => columns.map(({ name, kind }) => [name, kind]));
    const { driverName } = storage.knex.client as { driverName: string };
    const key = digest(inspect([form, driverName, stamps, layout, statement.sql, values], IN_FULL));
    const kept = await cache.getVar<T>(RESULTS, key);
    if (kept !== undefined) return kept;
    const result = await load();
    await cache.putVar(RESULTS, key, result, seconds).catch((error: { code?: string }) => {
      if (error.code !== 'CACHE_ENTRY_TOO_LARGE') throw error as Error;
    });
    return result;
  }
}

export const cachedStore = (store: ModelStore, caching: Caching): ModelStore =>
  store.readingThrough(new CachingReader(store.storage, caching));
