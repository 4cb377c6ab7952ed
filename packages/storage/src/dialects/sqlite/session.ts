import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { MedusaError } from '@medusa/core-object';
import { Session, type Cursor, type Mode, type Result } from '../../connection/session';
import { QueryError } from '../../errors';
import { opening, type Effect } from '../../sql/classify';
import { andThen, type Eventually } from '../../support/eventually';
import { isBusy, translateSqliteError } from './errors';
import { unwritable } from './open';

const BUSY_TIMEOUT_MS = 60_000;
const LONGEST_TURN_MS = 100;
const PAUSE_MS = 4;
const QUIET: Mode = { quiet: true, width: 1 };

export const KEPT_STATEMENTS = 250;

/** What the two SQLite drivers share: waiting for locks, and the journal mode. */
export abstract class SqliteSession<Connection extends object = object> extends Session<Connection> {
  protected override readonly canBeLost = false;
  #wantsWal = false;
  #openedAt: unknown;
  #turnStart = 0;
  #lastWrite = -Infinity;

  get #readOnly(): boolean {
    return this.settings.readOnly || unwritable.has(this.connection);
  }

  override async setUp(): Promise<void> {
    if (!this.settings.owned) return;
    // SQLite's own wait would block the event loop, or one of Node's few worker threads. See `whenFree`.
    await this.run('pragma busy_timeout = 0');
    await this.run('pragma foreign_keys = on');
    if (this.settings.readOnly) await this.run('pragma query_only = on');
    // Fails at once for a file that is not a database.
    await this.records('select 1 as found from sqlite_master limit 1', []);
    const { rows } = await this.run('pragma journal_mode');
    this.#wantsWal = !this.#readOnly && !['wal', 'memory'].includes(rows[0]?.[0] as string);
    this.#openedAt = await this.schemaVersion();
  }

  override beforeWrite(sql: string, _effect: Effect): Eventually<void> {
    if (this.settings.readOnly && /^pragma\b.*\b(?:journal_mode|query_only)\b/s.test(opening(sql))) {
      throw new QueryError('This database was opened with readOnly, so its settings cannot be changed.');
    }
    return this.inTransaction ? undefined : this.#shareTurns();
  }

  async begin(): Promise<void> {
    if (this.#wantsWal && (await this.run('pragma page_count')).rows[0]?.[0] === 0) await this.#enableWal();
    await this.#shareTurns();
    await this.run(this.#readOnly ? 'begin' : 'begin immediate');
    this.#lastWrite = performance.now();
  }

  /** WAL is turned on only once something has really been written, so that reading never changes a file. */
  override async afterWork(succeeded: boolean): Promise<void> {
    this.#lastWrite = performance.now();
    if (!succeeded || !this.#wantsWal) return;
    const { rows } = await this.run('select total_changes()', [], QUIET);
    if (rows[0]?.[0] !== 0 || (await this.schemaVersion()) !== this.#openedAt) await this.#enableWal();
  }

  /** A write transaction is already exclusive. */
  async lock(): Promise<void> {}

  override schemaVersion(): Eventually<unknown> {
    return andThen(this.run('pragma schema_version', [], QUIET), (result) => result.rows[0]?.[0]);
  }

  override async patiently<T>(work: () => Promise<T>): Promise<T> {
    return this.#whenFree(work);
  }

  async openCursor(sql: string, values: readonly unknown[]): Promise<Cursor> {
    return this.#whenFree(() => this.startCursor(sql, values));
  }

  /** Runs `work` with the schema table open to writes. */
  abstract unguarded(work: () => Promise<void>): Promise<void>;
  /** Takes the first step too, so that waiting for a lock happens here. */
  protected abstract startCursor(sql: string, values: readonly unknown[]): Promise<Cursor>;
  protected abstract attempt(sql: string, values: readonly unknown[], mode: Mode): Eventually<Result>;

  protected perform(sql: string, values: readonly unknown[], mode: Mode): Eventually<Result> {
    return this.#whenFree(() => this.attempt(sql, values, mode));
  }

  protected translate(error: unknown, sql: string): MedusaError {
    return translateSqliteError(error, sql);
  }

  #whenFree<T>(work: () => Eventually<T>): Eventually<T> {
    try {
      const result = work();
      return result instanceof Promise ? result.catch((error) => this.#retry(work, error)) : result;
    } catch (error) {
      if (!isBusy(error)) throw error;
      return this.#retry(work, error);
    }
  }

  async #retry<T>(work: () => Eventually<T>, first: unknown): Promise<T> {
    const deadline = performance.now() + BUSY_TIMEOUT_MS;
    for (let error = first; ;) {
      if (!isBusy(error) || performance.now() > deadline) throw error;
      await sleep(1 + Math.random() * 2);
      try {
        const result = await work();
        this.#turnStart = performance.now();
        return result;
      } catch (next) {
        error = next;
      }
    }
  }

  /** SQLite has no queue for its lock. A steady writer pauses now and then, for longer than others take to ask. */
  #shareTurns(): Eventually<void> {
    const now = performance.now();
    if (now - this.#lastWrite > LONGEST_TURN_MS) this.#turnStart = now;
    this.#lastWrite = now;
    if (now - this.#turnStart < LONGEST_TURN_MS) return undefined;
    this.#turnStart = now + PAUSE_MS;
    return sleep(PAUSE_MS);
  }

  /** While another connection is using the file the switch fails, and the next write tries again. */
  async #enableWal(): Promise<void> {
    const sql = 'pragma journal_mode = wal';
    await this.observe(sql, [], () => this.attempt(sql, [], {})).then(
      () => (this.#wantsWal = false),
      () => undefined,
    );
  }
}
