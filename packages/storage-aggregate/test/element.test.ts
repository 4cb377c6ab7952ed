import { db } from '@medusa/storage';
import { describeEachDatabase } from '@medusa/testing';
import { Element } from '../src';
import { hasCode, useDatabase } from './helpers';

class Profile extends Element {
  static override ReferenceName = 'profile';
}

const profileOf = (id) => new Profile(db.eq(db.key('user_id'), id), { city: 'Oslo' });

describeEachDatabase('Element', (target, open) => {
  const context = useDatabase(target, open);
  const rows = async () =>
    (await context.storage.knex('profile').orderBy('user_id')).map((row) => Object.values(row).join());
  beforeAll(() =>
    context.storage.knex.schema.createTable('profile', (table) => {
      table.integer('user_id');
      table.string('name').notNullable();
      table.string('city');
      table.integer('visits').defaultTo(0);
    }),
  );
  beforeEach(async () => {
    await context.storage.knex('profile').delete();
    await profileOf(1).setDataForKey('name', 'first');
  });

  test('the first write adds the row, and its columns are the keys', async () => {
    const profile = profileOf(7);
    await profile.unsetDataForKey('city');
    await expect(profile.getDataForKey('name')).rejects.toEqual(hasCode('UNDEFINED_KEY'));
    await profile.setDataForKeys({ visits: 3, name: 'second' });
    await profile.setDataForKey('visits', 0);
    await profile.unsetDataForKey('city');
    expect(await profile.getDataForKeys(['user_id', 'city', 'visits'])).toEqual({ user_id: 7, city: null, visits: 0 });
    expect(await Promise.all(['visits', 'city', 'age'].map((key) => profile.issetDataForKey(key)))).toEqual([
      true,
      false,
      false,
    ]);
    expect(await rows()).toEqual(['1,first,Oslo,0', '7,second,,0']);
  });

  test('unknown columns, a move outside the conditional and a second row are refused', async () => {
    await profileOf(2).setDataForKey('name', 'second');
    const [profile, both] = [profileOf(1), new Profile(db.gt(db.key('user_id'), 0))];
    await expect(profile.setDataForKeys({ name: 'new', age: 3 })).rejects.toEqual(hasCode('UNDEFINED_KEY'));
    await expect(profile.unsetDataForKey('age')).rejects.toEqual(hasCode('UNDEFINED_KEY'));
    await expect(profile.setDataForKey('user_id', 2)).rejects.toEqual(hasCode('OUTSIDE_CONDITIONAL'));
    await expect(profile.unsetDataForKey('user_id')).rejects.toEqual(hasCode('OUTSIDE_CONDITIONAL'));
    await expect(both.getDataForKey('name')).rejects.toEqual(hasCode('AMBIGUOUS_ROW'));
    await expect(both.setDataForKey('name', 'new')).rejects.toEqual(hasCode('AMBIGUOUS_ROW'));
    expect(await rows()).toEqual(['1,first,Oslo,0', '2,second,Oslo,0']);
  });

  test.each([
    [Element.NoCache, { name: 'new', visits: 5 }],
    [Element.IncrementalCache, { name: 'first', visits: 5 }],
    [Element.FullCache, { name: 'first', visits: 0 }],
  ])('%s keeps what it promises, and nothing that was rolled back', async (mode, seen) => {
    const profile = profileOf(1).setCacheMode(mode);
    await profile.getDataForKey('name');
    await profileOf(1).setDataForKeys({ name: 'new', visits: 5 });
    expect(await profile.getDataForKeys(['name', 'visits'])).toEqual(seen);
    await context.rolledBack(() => profile.setDataForKey('city', 'Rome').then(() => profile.getDataForKey('city')));
    expect(await profile.getDataForKey('city')).toBe('Oslo');
    await profile.setDataForKey('city', 'Lima');
    expect(await profile.getDataForKey('city')).toBe('Lima');
  });

  test('parallel first writes leave one row', async () => {
    await context.inFourProcesses(`
      class Profile extends Element { static ReferenceName = 'profile'; }
      for (let id = 10; id < 25; id++) await new Profile(db.eq(db.key('user_id'), id)).setDataForKey('name', 'x');`);
    expect(await rows()).toHaveLength(16);
  });
});
