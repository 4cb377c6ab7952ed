import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Session } from '../connection/session';
import { TransactionClosedError } from '../errors';
import { notify } from '../support/callbacks';
import { runAt } from './context';
import { Hold, Level } from './level';
import type { Sessions } from './sessions';

type Work<T> = () => Promise<T> | T;

export function expectFunction(value: unknown, method: string): void {
  if (typeof value !== 'function')
    throw new InvalidArgumentError(`${method}() takes a function, got ${describeValue(value)}.`);
}

export class Transactions {
  constructor(
    private readonly sessions: Sessions,
    /** Runs between a commit and its callbacks. */
    private readonly onCommit: (hold: Hold) => void,
  ) {}

  async run<T>(work: Work<T>): Promise<T> {
    expectFunction(work, 'transaction');
    const parent = this.sessions.level;
    if (parent && !parent.open) throw new TransactionClosedError();
    return parent?.depth ? this.#savepoint(parent, work) : this.#outermost(parent, work);
  }

  /** Keeps `work` on one connection, with no transaction. */
  async pinned<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const session = await this.sessions.pool.acquire();
    const level = new Level(new Hold(session), undefined, 0);
    try {
      return await runAt(this.sessions, level, () => work(session));
    } finally {
      level.outcome = 'committed';
      await level.hold.gate.enter();
      await session.finish(true);
      this.sessions.pool.release(session);
    }
  }

  afterCommit(callback: () => unknown): void {
    expectFunction(callback, 'afterCommit');
    let level = this.sessions.transaction;
    if (level?.rolledBack) return;
    while (level?.outcome) level = level.parent;
    if (level?.depth) level.commits.push(callback);
    else if (this.sessions.level)
      void runAt(this.sessions, undefined, () => notify('An afterCommit callback', callback));
    else void notify('An afterCommit callback', callback);
  }

  afterRollback(callback: () => void): void {
    expectFunction(callback, 'afterRollback');
    let level = this.sessions.transaction;
    // Work that was still under way when its transaction rolled back has the same undoing to do.
    if (level?.rolledBack) return void notify('An afterRollback callback', callback);
    while (level?.outcome) level = level.parent;
    level?.rollbacks.push(callback);
  }

  async #outermost<T>(pin: Level | undefined, work: Work<T>): Promise<T> {
    if (pin) await pin.turn.enter();
    const session = pin ? pin.hold.session : await this.#begin();
    const level = new Level(new Hold(session), undefined, 1);
    let result: T;
    try {
      if (pin) await this.sessions.useAt(pin, false, () => session.begin());
      session.inTransaction = true;
      result = await this.#perform(level, work, () => session.commit());
      this.onCommit(level.hold);
    } catch (error) {
      await this.#rollBack(level, ['rollback']);
      throw error;
    } finally {
      session.inTransaction = false;
      if (pin) pin.turn.leave();
      else {
        await session.finish(level.outcome === 'committed');
        this.sessions.pool.release(session);
      }
    }
    for (const callback of level.commits.splice(0)) await notify('An afterCommit callback', callback);
    level.rollbacks.length = 0;
    return result;
  }

  async #begin(): Promise<Session> {
    for (;;) {
      const session = await this.sessions.pool.acquire();
      try {
        await session.begin();
        return session;
      } catch (error) {
        const diedWhileIdle = session.broken && session.reused;
        this.sessions.pool.release(session);
        if (!diedWhileIdle) throw error;
      }
    }
  }

  async #savepoint<T>(parent: Level, work: Work<T>): Promise<T> {
    await parent.turn.enter();
    const level = new Level(parent.hold, parent, parent.depth + 1);
    const savepoint = `savepoint medusa_${level.depth}`;
    try {
      await this.sessions.useAt(parent, false, (session) => session.run(savepoint));
      try {
        const result = await this.#perform(level, work, async () => parent.hold.session.run(`release ${savepoint}`));
        if (!parent.open) throw new TransactionClosedError();
        for (const callback of level.commits.splice(0)) parent.commits.push(callback);
        for (const callback of level.rollbacks.splice(0)) parent.rollbacks.push(callback);
        return result;
      } catch (error) {
        await this.#rollBack(level, [`rollback to ${savepoint}`, `release ${savepoint}`]);
        throw error;
      }
    } finally {
      parent.hold.innermost = parent;
      parent.turn.leave();
    }
  }

  async #perform<T>(level: Level, work: Work<T>, commit: () => Promise<unknown>): Promise<T> {
    level.hold.innermost = level;
    // Awaited inside the context, because a knex builder starts only when it is awaited.
    const result = await runAt(this.sessions, level, async () => await work());
    await level.turn.enter();
    const committing = this.sessions.useAt(level, false, commit);
    level.outcome = 'committed';
    level.turn.leave();
    await committing;
    return result;
  }

  async #rollBack(level: Level, statements: string[]): Promise<void> {
    const { hold, parent } = level;
    level.outcome = 'rolled back';
    await hold.gate.enter();
    try {
      // Once an outer level has ended, the connection may already serve someone else.
      if (parent?.open !== false && !hold.failure && !hold.session.broken) {
        for (const sql of statements) await hold.session.run(sql);
      }
    } catch (error) {
      hold.failure = error as Error;
      hold.session.discard(error);
    } finally {
      hold.verified.clear();
      hold.gate.leave();
    }
    // Savepoints that are still open go down with this level.
    const undone = new Set([level]);
    if (parent?.open !== false)
      for (let open = hold.innermost; open && open.depth > level.depth; open = open.parent) undone.add(open);
    for (const { rollbacks } of [...undone].sort((a, b) => b.depth - a.depth)) {
      for (const callback of rollbacks.splice(0).reverse()) void notify('An afterRollback callback', callback);
    }
  }
}
