import { setImmediate } from 'node:timers';
import { MedusaError } from '@medusa/core-object';
import type { Knex } from 'knex';
import type { Backend } from '../dialects/backend';
import { ConnectionError, messageOf } from '../errors';
import type { Session, SessionSettings } from './session';

/** The parts of a knex client that lend connections. */
export interface Lender {
  pool?: { max?: number; numPendingAcquires?(): number; interval?: NodeJS.Timeout | null };
  driver: unknown;
  connectionSettings: { filename?: string };
  acquireConnection(): Promise<object>;
  releaseConnection(connection: object): Promise<unknown>;
  acquireRawConnection(): Promise<object>;
  destroyRawConnection(connection: object): Promise<unknown>;
}

/**
 * Sessions on knex's pool. The last one used is kept until the event loop turns, so that a run of statements pays
 * for the pool once.
 */
export class Pool {
  readonly #client: Lender;
  readonly #sessions = new WeakMap<object, Session>();
  #kept: Session | undefined;
  #returning = false;
  #lent = 0;
  #closed = false;
  #onIdle: (() => void) | undefined;

  constructor(
    readonly knex: Knex,
    readonly backend: Backend,
    readonly settings: SessionSettings,
    /** Names the database in messages. */
    private readonly label: string,
  ) {
    this.#client = knex.client as Lender;
    if (!settings.owned) return;
    const destroy = this.#client.destroyRawConnection.bind(this.#client);
    this.#client.destroyRawConnection = async (connection) => {
      await this.#sessions.get(connection)?.tearDown();
      return destroy(connection);
    };
  }

  get hasOneConnection(): boolean {
    return this.#client.pool?.max === 1;
  }

  /** Whether a second connection would see a different, empty database. */
  get isPrivate(): boolean {
    return (
      this.backend.name === 'sqlite' && /^$|:memory:|mode=memory/.test(this.#client.connectionSettings.filename ?? '')
    );
  }

  sessionOf(connection: object): Session | undefined {
    return this.#sessions.get(connection);
  }

  acquire(): Session | Promise<Session> {
    const kept = this.#kept;
    if (kept === undefined || kept.broken) return this.#borrow();
    this.#kept = undefined;
    this.#lent++;
    return kept;
  }

  release(session: Session): void {
    session.reused = true;
    if (this.#kept || this.#closed || session.broken || this.#client.pool?.numPendingAcquires?.())
      this.#giveBack(session);
    else {
      this.#kept = session;
      if (!this.#returning) setImmediate(this.#returnKept);
      this.#returning = true;
    }
    this.#settle();
  }

  /** A connection beside the pool, for work that would otherwise hold its only one. */
  async openExtra(): Promise<{ session: Session; close: () => Promise<unknown> }> {
    const session = await this.#open(
      () => this.#client.acquireRawConnection(),
      (connection) => this.#client.destroyRawConnection(connection),
    );
    return { session, close: () => this.#client.destroyRawConnection(session.connection) };
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#returnKept();
    if (this.#lent > 0) await new Promise<void>((resolve) => (this.#onIdle = resolve));
    if (this.settings.owned) await this.knex.destroy();
  }

  async #borrow(): Promise<Session> {
    this.#returnKept();
    this.#lent++;
    try {
      return await this.#open(
        () => this.#client.acquireConnection(),
        (connection) => this.#client.releaseConnection(connection),
      );
    } catch (error) {
      this.#settle();
      throw error;
    }
  }

  async #open(obtain: () => Promise<object>, dispose: (connection: object) => Promise<unknown>): Promise<Session> {
    if (this.#closed)
      throw new ConnectionError(`The connection to ${this.label} has been closed. Call connect() again.`);
    const connection = await obtain().catch((cause: unknown) => Promise.reject(this.#unreachable(cause)));
    let session = this.#sessions.get(connection);
    if (session) return session;
    session = this.backend.createSession(connection, this.settings, this.#client.driver);
    this.#sessions.set(connection, session);
    try {
      await session.setUp();
      return session;
    } catch (cause) {
      if (this.settings.owned) session.discard(cause);
      else this.#sessions.delete(connection);
      await dispose(connection);
      throw this.#unreachable(cause);
    }
  }

  #unreachable(cause: unknown): MedusaError {
    if (cause instanceof MedusaError && cause.code === 'MISSING_PEER') return cause;
    const reason =
      (cause as Error).name === 'KnexTimeoutError'
        ? 'no connection became free in time. The server may be unreachable, or a transaction may be waiting for work that runs outside it'
        : messageOf(cause);
    return new ConnectionError(`Cannot connect to ${this.label}: ${reason}`, { cause });
  }

  readonly #returnKept = (): void => {
    const kept = this.#kept;
    this.#kept = undefined;
    this.#returning = false;
    if (kept) this.#giveBack(kept);
  };

  #giveBack(session: Session): void {
    void this.#client.releaseConnection(session.connection);
    // An idle SQLite file is no reason for a script to keep running.
    if (this.settings.owned && this.backend.name === 'sqlite') this.#client.pool?.interval?.unref();
  }

  #settle(): void {
    if (--this.#lent === 0) this.#onIdle?.();
  }
}
