import { BATCH_ROWS, type Cursor, type Result, type Session } from '../connection/session';
import { Gate } from '../support/gate';
import type { Level } from '../transactions/level';
import type { Sessions } from '../transactions/sessions';

interface Query {
  sql: string;
  values: readonly unknown[];
}

export async function* streamResults(
  sessions: Sessions,
  level: Level | undefined,
  query: Query,
): AsyncGenerator<Result, void> {
  const { pool } = sessions;
  if (level) return yield* inTransaction(sessions, level, query);
  if (pool.isPrivate) {
    return yield* inBatches(
      await sessions.use(false, (session) => session.run(query.sql, query.values, { named: true })),
    );
  }
  // The reader may run other queries between batches, so it must not hold the pool's only connection.
  const extra = pool.hasOneConnection ? await pool.openExtra() : undefined;
  const session = extra?.session ?? (await pool.acquire());
  let cursor: Cursor | undefined;
  try {
    let batch: Result | undefined;
    [cursor, batch] = await open(session, query);
    for (; batch; batch = await next(session, cursor, query)) yield batch;
  } finally {
    await cursor?.close(true).catch((error: unknown) => session.discard(error));
    if (extra) await extra.close();
    else pool.release(session);
  }
}

/** For a statement whose rows have all been read already. */
export function* inBatches(result: Result): Generator<Result, void> {
  let start = 0;
  do yield { ...result, rows: result.rows.slice(start, (start += BATCH_ROWS)) };
  while (start < result.rows.length);
}

/** When another statement needs the transaction's connection, the rest of the rows are read into memory. */
async function* inTransaction(sessions: Sessions, level: Level, query: Query): AsyncGenerator<Result, void> {
  const { gate, session } = level.hold;
  await sessions.enter(level, false);
  const reading = new Gate();
  const ready: Result[] = [];
  let cursor: Cursor | undefined;
  let ended = false;
  let failure: Error | undefined;

  const advance = async (goal: 'one' | 'all' | 'stop'): Promise<void> => {
    await reading.enter();
    let done = goal === 'stop';
    try {
      if (level.hold.failure && !ended) throw level.hold.failure;
      while (!ended && !done && (goal === 'all' || ready.length === 0)) {
        let batch: Result | undefined;
        if (cursor) batch = await next(session, cursor, query);
        else [cursor, batch] = await open(session, query);
        if (batch) ready.push(batch);
        else done = true;
      }
    } catch (error) {
      [failure, done] = [error as Error, true];
    }
    if (done && !ended) {
      ended = true;
      gate.onWait = undefined;
      await cursor?.close(false).catch((error: Error) => (failure ??= error));
      if (failure) await sessions.noteFailure(level, failure);
      gate.leave();
    }
    reading.leave();
  };

  gate.onWait = () => void advance('all');
  try {
    for (;;) {
      await advance(gate.contended ? 'all' : 'one');
      const batch = ready.shift();
      if (batch) yield batch;
      else if (failure) throw failure;
      else return;
    }
  } finally {
    await advance('stop');
  }
}

function open(session: Session, query: Query): Promise<[Cursor, Result | undefined]> {
  return session.observe(query.sql, query.values, async () => {
    const cursor = await session.openCursor(query.sql, query.values).catch((error) => session.fail(error, query.sql));
    try {
      return [cursor, await next(session, cursor, query)];
    } catch (error) {
      await cursor.close(false);
      throw error;
    }
  });
}

function next(session: Session, cursor: Cursor, { sql }: Query): Promise<Result | undefined> {
  return cursor.next().catch((error) => session.fail(error, sql));
}
