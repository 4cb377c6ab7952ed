import type { Pool } from '../connection/pool';
import type { Session } from '../connection/session';
import { ConnectionError, messageOf, QueryError, TransactionClosedError } from '../errors';
import type { Eventually } from '../support/eventually';
import { levelOf } from './context';
import type { Level } from './level';

type Work<T> = (session: Session, level: Level | undefined) => Eventually<T>;

/** Gives work the session of its transaction, or else one from the pool. */
export class Sessions {
  constructor(readonly pool: Pool) {}

  get level(): Level | undefined {
    return levelOf(this);
  }

  /** The level, unless it is only a held connection. */
  get transaction(): Level | undefined {
    const level = levelOf(this);
    return level?.depth ? level : undefined;
  }

  use<T>(writes: boolean, work: Work<T>): Promise<T> {
    const level = levelOf(this);
    return level ? this.useAt(level, writes, work) : this.#usePooled(writes, work);
  }

  async useAt<T>(level: Level, writes: boolean, work: Work<T>): Promise<T> {
    const { hold } = level;
    const waiting = this.enter(level, writes);
    if (waiting) await waiting;
    try {
      if (hold.failure) throw hold.failure;
      const result = work(hold.session, level);
      return result instanceof Promise ? await result : result;
    } catch (error) {
      await this.noteFailure(level, error);
      throw error;
    } finally {
      hold.gate.leave();
    }
  }

  /** Takes the connection's gate. A write first waits for any open savepoint, whose rollback would undo it. */
  enter(level: Level, writes: boolean): Promise<void> | undefined {
    if (!level.open) throw new TransactionClosedError();
    if (!writes || !level.turn.busy) return level.hold.gate.enter();
    return Promise.resolve(level.turn.enter()).then(() => {
      try {
        return this.enter(level, false);
      } finally {
        level.turn.leave();
      }
    });
  }

  async noteFailure({ hold }: Level, cause: unknown): Promise<void> {
    const { session } = hold;
    if (hold.failure || !session.inTransaction) return;
    if (!session.broken && (await session.transactionSurvived().catch(() => false))) return;
    const message = `The transaction was rolled back by an earlier failure: ${messageOf(cause)}`;
    hold.failure = session.broken
      ? new ConnectionError(message, { cause })
      : new QueryError(message, { cause, retryable: cause instanceof QueryError && cause.retryable });
  }

  async #usePooled<T>(writes: boolean, work: Work<T>): Promise<T> {
    for (;;) {
      const lease = this.pool.acquire();
      const session = lease instanceof Promise ? await lease : lease;
      try {
        const pending = work(session, undefined);
        const result = pending instanceof Promise ? await pending : pending;
        if (writes) await session.finish(true);
        return result;
      } catch (error) {
        // A write is never repeated: it may have been stored before the connection died.
        if (writes || !session.broken || !session.reused) throw error;
      } finally {
        this.pool.release(session);
      }
    }
  }
}
