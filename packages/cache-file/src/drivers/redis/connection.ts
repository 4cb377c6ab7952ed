import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type * as ioredis from 'ioredis';
import { CacheError } from '../../errors';
import { loadPeer } from '../peers';

export type Argument = string | number | Buffer;

/** What the cache needs of an `ioredis` client. */
export interface RedisClient {
  callBuffer(command: string, ...parameters: Argument[]): Promise<unknown>;
}

export interface Connection {
  readonly where: string;
  send(command: string, ...parameters: Argument[]): Promise<unknown>;
  close(): Promise<void>;
}

const TIMEOUT_MILLISECONDS = 10_000;

// ioredis attaches the command to its errors, and the one that logs in holds the password.
function withoutCommand(error: unknown): never {
  if (typeof error === 'object' && error !== null) Reflect.deleteProperty(error, 'command');
  throw error;
}

export function borrowConnection(client: RedisClient): Connection {
  const { options, isCluster } = (client ?? {}) as { options?: { keyPrefix?: string }; isCluster?: boolean };
  if (typeof client?.callBuffer !== 'function' || isCluster) {
    throw new InvalidArgumentError(
      `A Redis cache needs a redis:// URL or an ioredis client of a single server, got ${describeValue(client)}.`,
    );
  }
  if (options?.keyPrefix) {
    throw new InvalidArgumentError(
      "The client's keyPrefix would hide entries from prune and clear. Use a client without one, and the cache's prefix option.",
    );
  }
  return {
    where: 'in Redis',
    send: (command, ...parameters) => client.callBuffer(command, ...parameters).catch(withoutCommand),
    close: async () => {},
  };
}

/** Connects on demand, and again after a loss. While the server is away, calls fail at once instead of queueing. */
export class OwnConnection implements Connection {
  readonly where: string;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  readonly #driver = loadPeer<typeof ioredis>('ioredis', 'The Redis cache', () => require('ioredis'));
  readonly #url: string;
  #current: { client: ioredis.Redis; ready: Promise<void> } | undefined;
  #closed = false;

  constructor(url: URL) {
    this.#url = url.href;
    this.where = `in Redis at ${url.host}`;
  }

  async send(command: string, ...parameters: Argument[]): Promise<unknown> {
    if (this.#closed) throw new CacheError('CACHE_CLOSED', `The cache ${this.where} was closed during this call.`);
    if (!this.#current || this.#current.client.status === 'end') this.#current = this.#open();
    const { client, ready } = this.#current;
    await ready;
    return client.callBuffer(command, ...parameters).catch(withoutCommand);
  }

  async close(): Promise<void> {
    this.#closed = true;
    if (!this.#current) return;
    const { client, ready } = this.#current;
    // QUIT lets the commands that are on their way finish. If it fails, the connection is gone already.
    await ready.then(() => client.quit()).catch(() => client.status === 'end' || client.disconnect());
  }

  #open(): { client: ioredis.Redis; ready: Promise<void> } {
    const client = new this.#driver.Redis(this.#url, {
      lazyConnect: true,
      retryStrategy: null,
      connectTimeout: TIMEOUT_MILLISECONDS,
      commandTimeout: TIMEOUT_MILLISECONDS,
    });
    // The reason for a failed connection, or a refused database number, arrives only as an event.
    let reason: unknown;
    client.on('error', (error) => (reason ??= error));
    const ready = client
      .connect()
      .catch((error: unknown) => (reason ??= error))
      .then(() => {
        if (reason === undefined) return;
        if (client.status !== 'end') client.disconnect();
        withoutCommand(reason);
      });
    return { client, ready };
  }
}
