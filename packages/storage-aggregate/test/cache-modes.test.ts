import { describeEachDatabase } from '@medusa/testing';
import fc from 'fast-check';
import { Aggregate } from '../src';
import { ValueCache } from '../src/rows/value-cache';
import { useDatabase } from './helpers';
import { SingleValueSettings, UserSettings, useUserSettings } from './user-settings';

const { NoCache, IncrementalCache, FullCache } = Aggregate;

describeEachDatabase('cache modes', (target, open) => {
  const context = useDatabase(target, open);
  useUserSettings(context);
  const inMode = (mode) => new SingleValueSettings(7).setCacheMode(mode);
  beforeEach(() => inMode(NoCache).setDataForKeys({ a: 'old', b: 'old' }));

  test('NoCache is the default', () => expect(new UserSettings(7).cacheMode).toBe(NoCache));

  test.each([
    [NoCache, 3, ['new', 'new', true]],
    [IncrementalCache, 2, ['old', 'new', true]],
    [FullCache, 0, ['old', 'old', false]],
  ])('%s keeps what it promises, until cache() reloads', async (mode, queries, seen) => {
    const settings = inMode(mode);
    expect(await context.queriesOf(() => settings.getDataForKey('a'))).toHaveLength(1);
    await inMode(NoCache).setDataForKeys({ a: 'new', b: 'new', c: 'new' });
    const read = async () => [
      await settings.getDataForKey('a'),
      await settings.getDataForKey('b'),
      await settings.issetDataForKey('c'),
    ];
    expect(await context.queriesOf(async () => expect(await read()).toEqual(seen))).toHaveLength(queries);
    await settings.cache();
    expect(settings.virtualData).toEqual({ a: { value: 'new' }, b: { value: 'new' }, c: { value: 'new' } });
    const after = await context.queriesOf(async () => expect(await read()).toEqual(['new', 'new', true]));
    expect(after).toHaveLength(mode === NoCache ? 3 : 0);
  });

  test('first reads of a full cache share one query, and get copies', async () => {
    const settings = new UserSettings(7).setCacheMode(FullCache);
    const queries = await context.queriesOf(() =>
      Promise.all(['a', 'b', 'a'].map((key) => settings.getDataForKey(key))),
    );
    (await settings.getDataForKey('a')).value = 'changed';
    expect([queries.length, await settings.getDataForKey('a')]).toEqual([1, { value: 'old' }]);
  });

  describe.each([NoCache, IncrementalCache, FullCache])('%s', (mode) => {
    test('serves nothing that was rolled back, whoever wrote it', async () => {
      const [settings, cold] = [inMode(mode), inMode(mode)];
      await settings.getDataForKeys(['a', 'b']);
      await context.rolledBack(async () => {
        await settings.setDataForKeys({ a: 'new', c: 'new' });
        await settings.unsetDataForKey('b');
        await cold.cache();
        for (const each of [settings, cold])
          expect(await each.getDataForKeys(['a', 'c'])).toEqual({ a: 'new', c: 'new' });
      });
      for (const each of [settings, cold]) {
        expect(await each.getDataForKeys(['a', 'b'])).toEqual({ a: 'old', b: 'old' });
        expect(await each.issetDataForKey('c')).toBe(false);
      }
    });

    test('follows savepoints, and shows a commit to its afterCommit callbacks', async () => {
      const settings = inMode(mode);
      await settings.getDataForKeys(['a', 'b']);
      let seen;
      await context.storage.transaction(async () => {
        context.storage.afterCommit(async () => (seen = await settings.getDataForKeys(['a', 'b'])));
        await settings.setDataForKey('a', 'kept');
        await context.rolledBack(() => settings.setDataForKeys({ a: 'undone', b: 'undone' }));
      });
      expect([seen, await settings.getDataForKeys(['a', 'b'])]).toEqual(Array(2).fill({ a: 'kept', b: 'old' }));
    });

    test('agrees with the database after any run of its own writes', async () => {
      const settings = inMode(mode);
      const keys = ['a', 'b', 'c'];
      const view = (field) => Promise.all(keys.map((key) => field.getDataForKey(key).catch((error) => error.code)));
      const step = fc.record({
        key: fc.constantFrom(...keys),
        value: fc.option(fc.nat(), { freq: 3 }),
        undo: fc.boolean(),
      });
      const property = fc.asyncProperty(step, async ({ key, value, undo }) => {
        const write = () =>
          value === null ? settings.unsetDataForKey(key) : settings.setDataForKey(key, String(value));
        await Promise.all([view(settings), undo ? context.rolledBack(write) : write(), view(settings)]);
        expect(await view(settings)).toEqual(await view(inMode(NoCache)));
      });
      await fc.assert(property, { numRuns: 20 });
    });
  });
});

test('a read that a commit overtakes is not kept', async () => {
  const cache = new ValueCache();
  await cache.fill(undefined, async () => {
    cache.noteWrite({ afterCommit: (callback) => callback(), afterRollback() {} }, ['a']);
    return new Map([['a', () => 'old']]);
  });
  expect(cache.knows('a')).toBe(false);
});
