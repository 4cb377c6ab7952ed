import { setTimeout as sleep } from 'node:timers/promises';
import { runScript } from '@medusa/testing';
import { QueryError, SchemaChangeError, TransactionClosedError } from '../src';
import { conformance, signal } from './support/harness';

conformance('transactions', (t) => {
  let storage;
  beforeAll(async () => {
    storage = t.storage;
    await storage.execute('create table log (n integer primary key)');
  });
  beforeEach(() => storage.execute('delete from log'));
  const add = (n, on = storage) => on.execute('insert into log values (?)', [n]);
  const stored = async (on = storage) => (await on.query('select n from log order by n')).map((row) => row.n);
  const undone = (work, on = storage) =>
    expect(
      on.transaction(async () => {
        await work();
        throw new Error('undo');
      }),
    ).rejects.toThrow('undo');

  test('commits and gives the result, or rolls back and gives the error', async () => {
    expect(await storage.transaction(async () => (await add(1), 'done'))).toBe('done');
    await undone(() => add(2));
    expect(await stored()).toEqual([1]);
  });

  test('nesting makes a savepoint, which contains a failed statement', async () => {
    await storage.transaction(async () => {
      const outer = storage.currentTransaction;
      await add(1);
      await undone(() => storage.transaction(() => add(2)));
      await expect(storage.transaction(() => add(1))).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
      await storage.transaction(() => expect(storage.currentTransaction === outer).toBe(false));
      expect(storage.currentTransaction === outer).toBe(true);
      await add(3);
    });
    expect([await stored(), storage.currentTransaction]).toEqual([[1, 3], undefined]);
  });

  test('savepoints and writes started side by side do not undo each other', async () => {
    const slowly = (n) => async () => (await add(n), await sleep(5));
    await storage.transaction(() =>
      Promise.all([
        undone(slowly(1)),
        storage.transaction(slowly(2)),
        add(3),
        undone(slowly(4)),
        sleep(2).then(() => add(5)),
      ]),
    );
    expect(await stored()).toEqual([2, 3, 5]);
  });

  test('when one branch fails, those still running store nothing', async () => {
    const events = [];
    let slow;
    const work = storage.transaction(async () => {
      const started = signal();
      slow = storage.transaction(async () => {
        await add(1);
        storage.afterRollback(() => events.push('undone'));
        started.fire();
        await sleep(30);
        await add(2);
      });
      await Promise.all([slow, started.fired.then(() => Promise.reject(new Error('undo')))]);
    });
    await expect(work).rejects.toThrow('undo');
    expect(events).toEqual(['undone']);
    await storage.transaction(async () => (await add(3), await expect(slow).rejects.toThrow(TransactionClosedError)));
    expect([await stored(), events]).toEqual([[3], ['undone']]);
  });

  test('with a pool of one, nothing inside waits for a second connection', async () => {
    const single = await t.connect({ pool: { max: 1 } });
    await single.transaction(async () => {
      await Promise.all([
        add(1, single),
        single.knex('log').insert({ n: 2 }),
        single.schema.table('log'),
        single.lock('x'),
      ]);
      await single.knex.transaction((inner) => inner('log').insert({ n: 3 }));
      expect(await stored(single)).toEqual([1, 2, 3]);
    });
  });

  test.each([1, 4])('concurrent transactions never see each other, with a pool of %i', async (max) => {
    const pooled = await t.connect({ pool: { max } });
    const work = (n) => async () => {
      await add(n, pooled);
      await sleep(3);
      expect(await stored(pooled)).toEqual([n]);
    };
    const outside = sleep(1).then(() => stored(pooled));
    await Promise.all([1, 2, 3, 4, 5, 6].map((n) => undone(work(n), pooled)));
    expect(await outside).toEqual([]);
  });

  test('two storages keep their transactions apart', async () => {
    const other = await t.connect({}, (await t.open()).url);
    await other.execute('create table log (n integer)');
    await undone(() => other.transaction(() => Promise.all([add(1), add(2, other)])));
    expect([await stored(), await stored(other)]).toEqual([[], [2]]);
  });

  test('work that outlives its transaction gets a clear error', async () => {
    const ended = signal();
    const attempts = [
      () => add(1),
      () => stored(),
      () => storage.transaction(() => add(1)),
      () => storage.knex('log').insert({ n: 1 }),
    ];
    const late = await storage.transaction(() =>
      attempts.map((attempt) =>
        ended.fired
          .then(() => sleep(20))
          .then(attempt)
          .catch((error) => error),
      ),
    );
    ended.fire();
    for (const error of await Promise.all(late)) expect(error).toBeInstanceOf(TransactionClosedError);
    expect(await stored()).toEqual([]);
  });

  test('afterCommit runs outside, after the outermost commit, unless its level rolled back', async () => {
    const events = [];
    storage.afterCommit(() => events.push('at once'));
    await undone(() => storage.afterCommit(() => events.push('never')));
    await storage.transaction(async () => {
      await storage.transaction(() =>
        storage.afterCommit(async () => events.push(storage.currentTransaction, await stored())),
      );
      await undone(() => storage.afterCommit(() => events.push('never')));
      await add(1);
      events.push('end');
    });
    expect(events).toEqual(['at once', 'end', undefined, [1]]);
  });

  test('a failing afterCommit is a warning, and the commit stands', async () => {
    const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    await storage.transaction(async () => (await add(1), storage.afterCommit(() => Promise.reject(new Error('late')))));
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('late'), expect.anything());
    warn.mockRestore();
    expect(await stored()).toEqual([1]);
  });

  test('afterRollback runs last first, for its level or an outer one', async () => {
    const events = [];
    const note = (name) => storage.afterRollback(() => events.push(name));
    note('outside');
    await storage.transaction(() => note('committed'));
    await undone(async () => {
      note('first');
      await undone(() => note('inner'));
      await storage.transaction(() => note('released'));
      note('last');
    });
    expect(events).toEqual(['inner', 'last', 'released', 'first']);
  });

  test('knex queries and knex transactions join', async () => {
    await undone(() => storage.knex('log').insert({ n: 1 }));
    await undone(() => storage.knex.transaction((inner) => inner('log').insert({ n: 2 })));
    await storage.transaction(() => storage.knex('log').insert({ n: 3 }));
    await storage.knex.transaction((own) => own('log').insert({ n: 4 }));
    await expect(
      storage.knex.transaction(async (own) => (await own('log').insert({ n: 5 }), Promise.reject(new Error('undo')))),
    ).rejects.toThrow('undo');
    expect(await stored()).toEqual([3, 4]);
  });

  test('several processes that read and then write lose no update', async () => {
    await add(0);
    const script = `
      const storage = await require('@medusa/storage').connect(input.url, input.options);
      for (let round = 0; round < 40; round++) {
        await storage.transaction(async () => {
          await storage.lock('counter');
          const [{ n }] = await storage.query('select n from log');
          await storage.execute('update log set n = ?', [n + 1]);
        });
      }
      await storage.close();`;
    await Promise.all([1, 2, 3, 4].map(() => runScript(script, { input: { url: t.url, options: t.target.options } })));
    expect(await stored()).toEqual([160]);
    await expect(storage.lock('counter')).rejects.toThrow('inside transaction()');
  });

  if (t.target.dialect === 'postgres') {
    test('a swallowed failure does not pass for a commit', async () => {
      const events = [];
      const work = storage.transaction(async () => {
        storage.afterCommit(() => events.push('commit'));
        storage.afterRollback(() => events.push('rollback'));
        await add(1);
        await add(1).catch(() => undefined);
      });
      await expect(work).rejects.toThrow(QueryError);
      expect([await stored(), events]).toEqual([[], ['rollback']]);
    });
  }

  if (t.target.dialect === 'sqlite') {
    test('once SQLite has rolled back by itself, later statements are refused', async () => {
      const work = storage.transaction(async () => {
        await add(1);
        await storage.execute('insert or rollback into log values (1)').catch(() => undefined);
        await add(2).catch(() => undefined);
      });
      await expect(work).rejects.toThrow('rolled back by an earlier failure');
      expect(await stored()).toEqual([]);
    });
  } else {
    test('a deadlock is retryable, and its loser stores nothing more', async () => {
      await Promise.all([add(1), add(2)]);
      const locked = [signal(), signal()];
      const contend = (mine) =>
        storage.transaction(async () => {
          const take = (n) => storage.query(`select n from log where n = ?${storage.dialect.forUpdate}`, [n]);
          await take(mine + 1);
          locked[mine].fire();
          await locked[1 - mine].fired;
          await take(2 - mine).finally(() => add(10 + mine).catch(() => undefined));
        });
      const lost = (await Promise.allSettled([contend(0), contend(1)])).filter(({ status }) => status === 'rejected');
      expect(lost.map(({ reason }) => reason.retryable)).toEqual([true]);
      expect(await stored()).toHaveLength(3);
    });
  }

  if (t.target.dialect === 'mariadb') {
    test('a schema change inside a transaction is refused on every path, and commits nothing', async () => {
      await undone(async () => {
        await add(1);
        expect(storage.schema.canChange).toBe(false);
        await storage.schema.change(async () => []);
        await expect(t.table({})).rejects.toThrow(SchemaChangeError);
        await expect(storage.execute('/* x */ CREATE table a (n int)')).rejects.toThrow(SchemaChangeError);
        await expect(storage.knex('log').truncate()).rejects.toThrow(SchemaChangeError);
        await storage.execute('create temporary table fine (n int)');
      });
      expect(await stored()).toEqual([]);
    });
  }
});
