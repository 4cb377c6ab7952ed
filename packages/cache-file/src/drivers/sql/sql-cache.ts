import { describeValue, InvalidArgumentError, ParameterType } from '@medusa/core-object';
import type { Storage } from '@medusa/storage';
import { Cache } from '../../cache';
import { readParameters, schemeOf, splitQuery } from '../uri';
import { storagePeer } from './sql-peer';
import { SqlStore } from './sql-store';
import { CacheTable } from './sql-table';

/** What `connect` of `@medusa/storage` gives, described here so that these types compile without that optional peer. */
export interface SqlStorage {
  readonly schema: object;
  transaction<T>(work: () => Promise<T>): Promise<T>;
}

export interface SqlCacheOptions {
  /** The default is `medusa_cache`. */
  table?: string;
  /** The default is 4 MiB, which fits the packets of a MariaDB server as it is installed. */
  maxEntryBytes?: number;
}

const TABLE = { type: ParameterType.String, min: 1, default: 'medusa_cache' } as const;
const ENTRY_BYTES = { type: ParameterType.Integer, min: 0, default: 4 * 1024 * 1024 } as const;

function readUri(uri: string): [string, SqlCacheOptions] {
  const [name, query] = splitQuery(uri.slice('storage:'.length).replace(/^\/\//, ''));
  const given = readParameters({ table: TABLE, 'max-entry-bytes': ENTRY_BYTES }, query);
  return [name || 'db', { table: given.table, maxEntryBytes: given['max-entry-bytes'] }];
}

/** A cache in a table, which the first write makes. Its statements join the caller's transaction, if one is open. */
export class SqlCache extends Cache {
  readonly #table: CacheTable;

  /** Takes a storage, its name, or a URI such as `storage:db?table=cache`. The storage stays yours to close. */
  constructor(storage: SqlStorage | string = 'db', options: SqlCacheOptions = {}) {
    const [target, inUri] =
      typeof storage === 'string' && schemeOf(storage) === 'storage' ? readUri(storage) : [storage];
    const given = readParameters({ table: TABLE, maxEntryBytes: ENTRY_BYTES }, { ...inUri, ...options });
    if (typeof target !== 'string' && !target?.schema) {
      throw new InvalidArgumentError(`A SQL cache needs a storage or its name, got ${describeValue(target)}.`);
    }
    const found = typeof target === 'string' ? storagePeer().getStorage(target) : (target as Storage);
    const table = new CacheTable(found, given.table);
    super(new SqlStore(table, given.maxEntryBytes));
    this.#table = table;
  }

  /** Makes the table now. Call it at start-up if the first write may come inside a transaction on MariaDB. */
  async prepare(): Promise<void> {
    await this.withStore(() => this.#table.create());
  }
}
