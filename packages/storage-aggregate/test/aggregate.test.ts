import { connect, db } from '@medusa/storage';
import { describeEachDatabase } from '@medusa/testing';
import { Aggregate } from '../src';
import { hasCode, useDatabase } from './helpers';
import { SingleValueSettings, UserSettings, useUserSettings } from './user-settings';

describeEachDatabase('Aggregate', (target, open) => {
  const context = useDatabase(target, open);
  useUserSettings(context);
  const rows = async () =>
    (await context.storage.knex('user_settings').orderBy(['user_id', 'key'])).map((row) => Object.values(row).join());
  const under = (conditional, initialSet, statics = {}) =>
    new (Object.assign(class extends Aggregate {}, { ReferenceName: 'user_settings', ...statics }))(
      conditional,
      initialSet,
    );

  test('sets, reads and unsets keys, and touches no other owner', async () => {
    const [mine, theirs] = [new UserSettings(7), new UserSettings(8)];
    await theirs.setDataForKeys({ theme: { value: 'blue' }, font: { value: 'serif' } });
    await mine.setDataForKey('theme', { value: 'light' });
    for (let round = 0; round < 2; round++) await mine.setDataForKey('theme', { value: 'dark' });
    expect(await mine.getDataForKey('theme')).toEqual({ value: 'dark' });
    expect([await mine.issetDataForKey('theme'), await mine.issetDataForKey('font')]).toEqual([true, false]);
    expect([await mine.keys(), await theirs.keys()]).toEqual([['theme'], ['font', 'theme']]);
    expect([await mine.unsetDataForKey('theme'), await mine.unsetDataForKey('font')]).toEqual([true, false]);
    await expect(mine.getDataForKey('theme')).rejects.toMatchObject({ code: 'UNDEFINED_KEY', key: 'theme' });
    expect(await rows()).toEqual(['8,font,serif', '8,theme,blue']);
  });

  test('getDataForKeys is one query, and setDataForKeys all or nothing', async () => {
    const settings = new UserSettings(7);
    const values = JSON.parse(`{ "__proto__": { "value": "1" }, "it's ?": { "value": null }, "": { "value": "" } }`);
    await settings.setDataForKeys(values);
    const queries = await context.queriesOf(async () =>
      expect(Object.entries(await settings.getDataForKeys(Object.keys(values)))).toEqual(Object.entries(values)),
    );
    expect(queries).toHaveLength(1);
    await expect(settings.getDataForKeys(['', 'none'])).rejects.toEqual(hasCode('UNDEFINED_KEY'));
    await expect(settings.setDataForKeys({ a: { value: '1' }, b: { valeu: '2' } })).rejects.toThrow(
      /no column "valeu"/,
    );
    expect([await settings.issetDataForKey('a'), await settings.getDataForKeys([])]).toEqual([false, {}]);
  });

  test('a single-value subclass works, for one key and for several', async () => {
    const settings = new SingleValueSettings(7);
    await settings.setDataForKey('theme', 'light');
    await settings.setDataForKeys({ theme: 'dark', font: null });
    expect(await settings.getDataForKey('theme')).toBe('dark');
    const queries = await context.queriesOf(async () =>
      expect(await settings.getDataForKeys(['theme', 'font'])).toEqual({ theme: 'dark', font: null }),
    );
    expect(queries).toHaveLength(1);
    expect(await rows()).toEqual(['7,font,', '7,theme,dark']);
  });

  test('a new row is the values over the initial set, under the key that was named', async () => {
    const settings = under(db.eq(db.key('user_id'), '7'), { value: 'initial', key: 'wrong' });
    await settings.setDataForKey('a', {});
    await settings.setDataForUndefinedKey('b', { value: 'first', key: 'wrong' });
    await settings.setDataForUndefinedKey('b', { value: 'given', key: 'wrong' });
    await settings.setDataForKey('b', {});
    expect(await rows()).toEqual(['7,a,initial', '7,b,given']);
    expect(settings).toMatchObject({ initialSet: { value: 'initial' }, reference: 'user_settings' });
    expect([settings.driver === context.storage, UserSettings.driver() === context.storage]).toEqual([true, true]);
  });

  test('a write that would leave a row outside the conditional is refused', async () => {
    const settings = new UserSettings(7);
    await settings.setDataForKey('a', { value: 'x', user_id: 7 });
    const ranged = under(db.or(db.raw('user_id < ?', [5]), db.eq(db.key('user_id'), 7)), { user_id: 6 });
    const writes = [
      () => settings.setDataForKey('a', { user_id: 8 }),
      () => settings.setDataForKey('b', { user_id: 8 }),
      () => ranged.setDataForKey('a', { user_id: 5 }),
      () => ranged.setDataForKey('b', { value: 'y' }),
    ];
    for (const write of writes) await expect(write()).rejects.toEqual(hasCode('OUTSIDE_CONDITIONAL'));
    await context.storage.transaction(() => expect(writes[0]()).rejects.toEqual(hasCode('OUTSIDE_CONDITIONAL')));
    expect(await rows()).toEqual(['7,a,x']);
    await ranged.setDataForKey('a', { user_id: 4 });
    expect(await ranged.getDataForKey('a')).toEqual({ user_id: 4, value: 'x' });
  });

  test('an "or" in raw SQL does not widen a statement to other keys', async () => {
    await new UserSettings(1).setDataForKeys({ a: { value: '1' }, b: { value: '2' } });
    await under(db.raw('user_id = 1 or user_id = 2')).unsetDataForKey('a');
    expect(await rows()).toEqual(['1,b,2']);
  });

  test('a key with two rows is reported, and does not hide the others', async () => {
    await context.storage.knex('user_settings').insert(['a', 'a', 'b'].map((key) => ({ user_id: 7, key })));
    const settings = new UserSettings(7).setCacheMode(Aggregate.FullCache);
    await expect(settings.getDataForKey('a')).rejects.toEqual(hasCode('AMBIGUOUS_ROW'));
    await expect(settings.setDataForKey('a', { value: 'x' })).rejects.toEqual(hasCode('AMBIGUOUS_ROW'));
    expect(await settings.getDataForKey('b')).toEqual({ value: null });
    await settings.unsetDataForKey('a');
    expect(await rows()).toEqual(['7,b,']);
  });

  test.each([false, true])('parallel first writes leave one row (unique index: %s)', async (unique) => {
    const name = `raced_${unique}`;
    await context.storage.knex.schema.createTable(name, (table) => {
      table.integer('user_id');
      table.string('key', 100);
      table.integer('value');
      if (unique) table.unique(['user_id', 'key']);
    });
    await context.inFourProcesses(`
      class Raced extends Aggregate { static ReferenceName = '${name}'; }
      for (let key = 0; key < 15; key++) {
        const write = (id) => new Raced(db.eq(db.key('user_id'), id)).setDataForKey('k' + key, { value: index });
        await Promise.all([write(7), write('7'), write(10 + index)]);
      }`);
    expect(await context.storage.query(`select count(*) as n from ${name}`)).toEqual([{ n: 15 * 5 }]);
  });

  test("owners whose writes pass over each other's rows all succeed", async () => {
    await context.storage.knex.schema.createTable('crossed', (table) => {
      table.integer('user_id');
      table.string('key', 100).index();
      table.integer('value');
    });
    const write = async (id) => {
      const field = under(db.eq(db.key('user_id'), id), {}, { ReferenceName: 'crossed' });
      for (let value = 0; value < 10; value++) {
        const keys = id % 2 ? ['a', 'b'] : ['b', 'a'];
        await field.setDataForKeys(Object.fromEntries(keys.map((key) => [key, { value }])));
      }
      await field.unsetDataForKey('a');
    };
    await Promise.all([1, 2, 3].map(write));
    expect(await context.storage.query('select value from crossed')).toEqual(Array(3).fill({ value: 9 }));
  });

  test('aliases and key-value coding reach the data', async () => {
    const settings = new UserSettings(7);
    settings.setKeyMasquerade('colour', 'color');
    await settings.setDataForKey('colour', { value: 'red' });
    expect(await settings.getDataForKeys(['colour'])).toEqual({ colour: { value: 'red' } });
    expect([await settings.getValueForKey('color'), await rows()]).toEqual([{ value: 'red' }, ['7,color,red']]);
    expect(() => settings.setValueForKey('color', { value: 'blue' })).toThrow(/setDataForKey/);
  });

  test('another storage, key column and awkward names work, also after a column is added elsewhere', async () => {
    const { url } = await open();
    const [other, migrator] = [
      await connect(url, { ...target.options, name: 'other' }),
      await connect(url, { ...target.options, name: 'migrator' }),
    ];
    try {
      const table = 'my.table ?';
      const columns = [
        { name: 'order', kind: 'integer' },
        { name: 'Key as k', kind: 'integer' },
        { name: 'seen at', kind: 'date' },
      ];
      await other.schema.change([{ type: 'createTable', table, columns }]);
      const statics = { StorageName: 'other', ReferenceName: table, KeyColumnName: 'Key as k' };
      const field = under(db.isNull(db.key('order')), {}, statics);
      await field.setDataForKey('12', { 'seen at': new Date(5) });
      await migrator.schema.change([{ type: 'addColumn', table, column: { name: 'a', kind: 'boolean' } }]);
      expect(await field.getDataForKey('12')).toEqual({ 'seen at': new Date(5), a: null });
      await migrator.schema.change([{ type: 'addColumn', table, column: { name: 'b', kind: 'json' } }]);
      await field.setDataForKey('12', { b: [1] });
      expect([(await field.getDataForKey('12')).b, await field.issetDataForKey('twelve')]).toEqual([[1], false]);
    } finally {
      await Promise.all([other.close(), migrator.close()]);
    }
  });

  test('mistakes are named, and never taken for a missing key', async () => {
    class Nameless extends Aggregate {}
    const mine = db.eq(db.key('user_id'), 7);
    await expect(new Nameless(mine).getDataForKey('a')).rejects.toThrow('Nameless has not set ReferenceName');
    await expect(new Nameless(mine).setDataForKey('a', {})).rejects.toEqual(hasCode('REFERENCE_NOT_SET'));
    for (const field of [
      under(mine, {}, { ReferenceName: 'absent' }),
      under(mine, {}, { KeyColumnName: 'absent' }),
      under(db.eq(db.key('absent'), 7)),
    ]) {
      await expect(field.issetDataForKey('a')).rejects.toEqual(hasCode('REFERENCE_NOT_FOUND'));
    }
    expect(() => under({ user_id: 7 })).toThrow(/needs a conditional/);
    expect(() => new UserSettings(7).setCacheMode('all')).toThrow(hasCode('INVALID_ARGUMENT'));
    for (const [key, values] of [
      ['a', 'text'],
      ['a', { value: undefined }],
      [undefined, {}],
    ]) {
      await expect(new UserSettings(7).setDataForKey(key, values)).rejects.toEqual(hasCode('INVALID_ARGUMENT'));
    }
  });
});
