import { ForeignKeyViolationError } from '@medusa/storage';
import { belongsTo, Flex, hasMany, manyMany } from '../src';
import { Album, Artist, describeRepositories, pluck, saveMusic, Tag, Track } from './support';

class Person extends Flex {
  static relations = {
    boss: belongsTo(() => Person, 'boss_id'),
    team: belongsTo(() => Team, 'team_id'),
    friends: manyMany(() => Person, 'friendship(person_id, friend_id)'),
  };
}

class Team extends Flex {
  static relations = {
    captain: belongsTo(() => Person, 'captain_id'),
    members: hasMany(() => Person, 'team_id', { onRemove: 'delete', order: 'id' }),
  };
}

/** Makes every recorded reference a constraint. */
async function enforce({ schema }) {
  for (const table of await schema.tableNames()) {
    const { foreignKeys } = await schema.refresh(table);
    await schema.change(
      foreignKeys.map(({ columns, table: parent, referencedColumns }) => ({
        ...{ type: 'addForeignKey', table, columns },
        references: { table: parent, columns: referencedColumns },
      })),
    );
  }
}

async function savePeople(repo) {
  const [ada, bob, cyd] = ['Ada', 'Bob', 'Cyd'].map((name) => Person.build({ name }));
  ada.setFriends([bob]);
  bob.setBoss(ada).setFriends([cyd]);
  cyd.setBoss(bob).setFriends([ada]);
  const team = Team.build({ name: 'Red', captain: ada, members: [ada, bob, cyd] });
  await repo.save(team);
  return { ada, bob, cyd, team };
}

describeRepositories('under enforced foreign keys', (fresh) => {
  test('a graph is saved, and a model is deleted with its links or not at all', async () => {
    const { repo, storage } = await fresh();
    await saveMusic(repo);
    await enforce(storage);
    const [ann] = await saveMusic(repo);
    const counts = async () => [await repo.count(Album), await repo.count('album_tag'), await repo.count(Tag)];
    const album = ann.albums().find('title', 'A');
    await expect(repo.delete(album)).rejects.toThrow(ForeignKeyViolationError);
    expect(await counts()).toEqual([8, 8, 4]);
    await repo.deleteCollection([...album.tracks(), album]);
    expect(await counts()).toEqual([7, 6, 4]);
    await expect(repo.save(Track.build({ album_id: 99 }))).rejects.toThrow(ForeignKeyViolationError);
    await repo.save(Artist.build({ name: 'Dee', since: 'long ago', albums: [{ title: 'E', year: 1.5 }] }));
    expect(await counts()).toEqual([8, 6, 4]);
  });

  test('cycles are saved, and rows that refer to each other are deleted in the order given', async () => {
    const { repo, storage } = await fresh();
    await savePeople(repo);
    await enforce(storage);
    const { bob, cyd } = await savePeople(repo);
    await repo.deleteCollection([cyd, bob]);
    expect([await repo.count(Person), await repo.count('friendship')]).toEqual([4, 3]);
  });

  test('a removed child goes with its links, unless it has moved to another parent', async () => {
    const { repo, storage } = await fresh();
    const { team, bob, cyd } = await savePeople(repo);
    await enforce(storage);
    await storage.execute('update person set team_id = null where id = ?', [bob.id]);
    team.members().remove(bob);
    team.members().remove(cyd);
    await repo.save(team);
    expect(pluck(await repo.find(Person, { order: 'name' }), 'name')).toEqual(['Ada', 'Bob']);
    expect(pluck(await repo.find('friendship'), 'friend_id')).toEqual([bob.id]);
  });
});
