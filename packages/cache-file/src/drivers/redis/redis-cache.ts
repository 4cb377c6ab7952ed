import { InvalidArgumentError, ParameterType } from '@medusa/core-object';
import { Cache } from '../../cache';
import { readParameters } from '../uri';
import { borrowConnection, OwnConnection, type RedisClient } from './connection';
import { RedisStore } from './redis-store';

export interface RedisCacheOptions {
  /** What every key begins with. The default is `medusa-cache`. */
  prefix?: string;
  /** The default is 64 MiB. */
  maxEntryBytes?: number;
}

const OPTIONS = {
  prefix: { type: ParameterType.String, min: 1, default: 'medusa-cache' },
  maxEntryBytes: { type: ParameterType.Integer, min: 0, max: 512 * 1024 * 1024, default: 64 * 1024 * 1024 },
} as const;

function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^rediss?:$/.test(url.protocol) && url.hostname && /^\/?\d*$/.test(url.pathname) && !url.hash) return url;
  // The text is not repeated: where a URL is malformed, its password cannot be told from the rest.
  throw new InvalidArgumentError(
    'The Redis URL is malformed. Write redis://user:password@host:6379/0, with special characters percent-encoded.',
  );
}

/** Moves the cache's own options out of the URL. Any others are for ioredis. */
function takeOptions({ searchParams }: URL): Record<string, unknown> {
  const options = { prefix: searchParams.get('prefix'), maxEntryBytes: searchParams.get('max-entry-bytes') };
  searchParams.delete('prefix');
  searchParams.delete('max-entry-bytes');
  if (searchParams.has('keyPrefix')) throw new InvalidArgumentError('A Redis cache takes prefix, not keyPrefix.');
  return options;
}

/** A cache in Redis, which itself removes entries as they expire. Needs `ioredis`. */
export class RedisCache extends Cache {
  readonly #store: RedisStore;

  /** Takes a URL, or a client of your own, which stays yours to close. */
  constructor(server: string | URL | RedisClient, options: RedisCacheOptions = {}) {
    const target = typeof server === 'string' || server instanceof URL ? parseUrl(String(server)) : server;
    const { prefix, maxEntryBytes } = readParameters(OPTIONS, {
      ...(target instanceof URL && takeOptions(target)),
      ...options,
    });
    const connection = target instanceof URL ? new OwnConnection(target) : borrowConnection(target);
    const store = new RedisStore(connection, prefix, maxEntryBytes);
    super(store);
    this.#store = store;
  }

  /** Reaches the server now, so that a wrong address shows at start-up. Any other call connects too. */
  async connect(): Promise<void> {
    await this.withStore(() => this.#store.checkFormat());
  }
}
