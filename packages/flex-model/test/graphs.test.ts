import { UniqueViolationError } from '@medusa/storage';
import { belongsTo, Flex, hasMany, hasOne, manyMany } from '../src';
import { Album, Artist, describeRepositories, pluck, saveMusic, statementsOf, Tag, Track } from './support';

class Person extends Flex {
  static relations = {
    boss: belongsTo(() => Person, 'boss_id'),
    team: belongsTo(() => Team, 'team_id'),
    friends: manyMany(() => Person, 'friendship(person_id, friend_id)'),
  };
}

class Team extends Flex {
  static relations = { captain: belongsTo(() => Person, 'captain_id'), members: hasMany(() => Person, 'team_id') };
}

const column = async (repo, target, name) => pluck(await repo.find(target, { order: 'id' }), name);

describeRepositories('saving graphs', (fresh) => {
  test('makes link tables, and indexes foreign keys', async () => {
    const { repo, storage } = await fresh();
    await saveMusic(repo);
    const keysOf = async (name) =>
      (await storage.schema.refresh(name)).foreignKeys
        .map((key) => `${key.columns}>${key.table}.${key.referencedColumns}`)
        .sort();
    expect(await keysOf('album')).toEqual(['artist_id>artist.id']);
    expect(await keysOf('album_tag')).toEqual(['album_id>album.id', 'tag_id>tag.id']);
    expect((await storage.schema.table('album_tag')).primaryKey).toEqual(['album_id', 'tag_id']);
    expect(pluck((await storage.schema.table('track')).indexes, 'columns')).toEqual([['album_id']]);
    await repo.saveCollection([Team.build({}), Person.build({ team_id: 1 })]);
    expect(await keysOf('person')).toEqual(['team_id>team.id']);
  });

  test('writes nothing for a graph that has not changed, and only the change deep inside one', async () => {
    const { repo, storage } = await fresh();
    const saved = await saveMusic(repo);
    const loaded = await repo.find(Artist, {
      with: ['albums.tracks', 'albums.tags', 'albums.artist', 'profile'],
      order: 'id',
    });
    for (const [index, artists] of [saved, loaded].entries()) {
      expect(await statementsOf(storage, () => repo.saveCollection(artists))).toEqual([]);
      artists[1].albums().first().tracks().first().seconds = 100 + index;
      const statements = await statementsOf(storage, () => repo.saveCollection(artists));
      expect(statements.filter((sql) => /^(insert|update|delete)/.test(sql))).toEqual([
        expect.stringMatching(/^update .track./),
      ]);
    }
  });

  test('saves cycles', async () => {
    const { repo } = await fresh();
    const [ann, bob] = ['Ann', 'Bob'].map((name) => Person.build({ name }));
    const team = Team.build({ captain: ann, members: [ann, bob] });
    ann.setBoss(ann).friends().add(bob);
    bob.setBoss(ann).setTeam(team).friends().add(ann);
    await repo.save(bob);
    const found = await repo.findOne(Team, { with: ['captain.boss', 'members.friends'] });
    expect([found.captain.name, found.captain.boss.name, found.members().count()]).toEqual(['Ann', 'Ann', 2]);
    expect(found.members().find('name', 'Bob').friends().first().name).toBe('Ann');
    expect([team.captain_id, team.captain, bob.team_id, await repo.count(Person)]).toEqual([ann.id, ann, team.id, 2]);
  });

  test('breaks a cycle at the key that may be null, under real foreign keys', async () => {
    const { repo, storage } = await fresh();
    await storage.execute('create table team (id integer primary key, captain_id integer)');
    await storage.execute(
      'create table person (id integer primary key, team_id integer not null, foreign key (team_id) references team (id))',
    );
    const ann = Person.build({ id: 5 });
    await repo.freeze().save(ann.setTeam(Team.build({ id: 7, captain: ann })));
    expect([await column(repo, Team, 'captain_id'), await column(repo, Person, 'team_id')]).toEqual([[5], [7]]);
  });

  test('saves a long chain', async () => {
    const { repo } = await fresh();
    let last = Person.build({ n: 0 });
    for (let n = 1; n < 300; n++) last = Person.build({ n, boss: last });
    await repo.save(last);
    expect((await (await repo.findByPk(Person, last.id)).getBoss()).n).toBe(298);
  });

  test('unlinks a removed child, or deletes it', async () => {
    const { repo } = await fresh();
    await saveMusic(repo);
    const ann = await repo.findByPk(Artist, 1, { with: ['albums.tags', 'awards'] });
    const [first, second] = ann.albums();
    ann.albums().remove(second);
    ann.awards().remove({ prize: 'gold' });
    first.tags().remove({ label: 'rock' }).add({ label: 'pop' });
    await repo.save(ann);
    expect([second.artist_id, await column(repo, Album, 'artist_id')]).toEqual([null, [1, 1, null, 2]]);
    expect([await column(repo, 'award', 'prize'), await repo.count(Tag)]).toEqual([['silver'], 3]);
    expect(pluck(await (await repo.findByPk(Album, first.id)).getTags(), 'label')).toEqual(['jazz', 'pop']);
  });

  test('replaces or adds to a relation that was not loaded', async () => {
    const { repo } = await fresh();
    await saveMusic(repo);
    const [ann, bob] = await repo.find(Artist, { order: 'id' });
    ann.setAlbums([await repo.findByPk(Album, 2), { title: 'E' }]).setProfile({ bio: 'new' });
    bob.albums().add({ title: 'F' });
    expect(() => bob.albums().fetch()).toThrow(/not loaded/);
    await repo.saveCollection([ann, bob]);
    expect(await column(repo, Album, 'artist_id')).toEqual([null, 1, null, 2, 1, 2]);
    expect(await column(repo, 'profile', 'artist_id')).toEqual([null, 1]);
    bob.albums().add({ title: 'G' });
    expect(pluck(await bob.getAlbums(), 'title')).toEqual(['D', 'F', 'G']);

    const album = await repo.findByPk(Album, 1);
    album.tags().add(await repo.find(Tag));
    await repo.save(album);
    expect(await repo.count('album_tag', { where: { album_id: 1 } })).toBe(2);
  });

  test('never unlinks or deletes a child that has moved to another parent', async () => {
    const { repo } = await fresh();
    await saveMusic(repo);
    const [ann, bob, cyd] = await repo.find(Artist, { with: ['albums', 'awards'], order: 'id' });
    const [gold, silver] = ann.awards();
    ann.awards().remove(gold);
    bob.awards().add(gold);
    await repo.saveCollection([ann, bob]);
    cyd.awards().add(silver);
    await repo.save(cyd);
    await repo.save((await repo.findByPk(Album, 1)).setArtistId(3));
    ann.awards().clear();
    ann.albums().clear();
    await repo.save(ann);
    expect([await column(repo, 'award', 'artist_id'), await column(repo, Album, 'artist_id')]).toEqual([
      [2, 3],
      [3, null, null, 2],
    ]);
  });

  test('sets and clears a belongsTo, and stores a shared new parent once', async () => {
    const { repo } = await fresh();
    const artist = Artist.build({ name: 'Ann' });
    const albums = ['A', 'B', 'C'].map((title) => Album.build({ title, artist }));
    await Promise.all(albums.map((album) => repo.save(album)));
    expect([await repo.count(Artist), await column(repo, Album, 'artist_id')]).toEqual([1, [1, 1, 1]]);
    await repo.saveCollection([albums[0].setArtist(null), albums[1].setArtist({ name: 'Bob' })]);
    expect(pluck(await repo.find(Album, { order: 'title' }), 'artist_id')).toEqual([null, 2, 1]);
  });

  test('follows text, composite and shared keys', async () => {
    class Shop extends Flex {
      static primaryKey = ['country', 'code'];
      static relations = {
        clerks: hasMany('clerk', ['shop_country', 'shop_code']),
        brands: manyMany('brand', 'shop_brand(country, code, brand_id)'),
      };
    }
    class Passport extends Flex {
      static primaryKey = 'holder_id';
    }
    class Holder extends Flex {
      static relations = { passport: hasOne(() => Passport, 'holder_id') };
    }
    const { repo } = await fresh();
    const shop = Shop.build({ country: 'no', code: 1, clerks: [{}, {}], brands: [{ id: 'acme' }] });
    await repo.saveCollection([shop, Holder.build({ id: 'ann', passport: { valid_to: 2030 } })]);
    shop.clerks().remove(shop.clerks().first());
    await repo.save(shop);
    expect((await repo.findOne(Shop, { with: 'clerks, brands' })).toJSON()).toEqual({
      country: 'no',
      code: 1,
      clerks: [{ id: 2, shop_country: 'no', shop_code: 1 }],
      brands: [{ id: 'acme' }],
    });
    expect((await repo.findByPk(Passport, 'ann')).valid_to).toBe(2030);
  });

  test('stores nothing when any part fails, and saves whole afterwards', async () => {
    class Badge extends Flex {
      static fields = { code: { type: 'string', unique: true } };
    }
    class Owner extends Artist {
      static relations = { ...Artist.relations, badges: hasMany(() => Badge, 'artist_id') };
    }
    const { repo } = await fresh();
    await saveMusic(repo);
    const before = JSON.stringify(await repo.find(Artist, { with: ['albums.tags', 'awards'], order: 'id' }));
    const ann = await repo.findByPk(Owner, 1, { with: ['albums.tags', 'awards'] });
    ann.awards().clear();
    ann.albums().remove({ title: 'B' }).first().tags().clear();
    const bob = Owner.build({
      name: 'New',
      badges: [{ code: 'x' }, { code: 'x' }],
      albums: [{ title: 'N', tags: [{ label: 'n' }] }],
    });
    const unsaved = JSON.stringify([ann, bob]);
    await expect(repo.saveCollection([ann, bob])).rejects.toThrow(UniqueViolationError);
    bob.badges().first().code = 'y';
    await expect(
      repo.transaction(() => repo.saveCollection([ann, bob]).then(() => Promise.reject(new Error('undo')))),
    ).rejects.toThrow('undo');
    expect(JSON.stringify([ann, bob])).toBe(unsaved.replace('"x"', '"y"'));
    expect(JSON.stringify(await repo.find(Artist, { with: ['albums.tags', 'awards'], order: 'id' }))).toBe(before);

    await repo.saveCollection([ann, bob]);
    const after = await repo.find(Owner, {
      where: { id: [ann.id, bob.id] },
      with: ['albums.tags', 'awards', 'badges'],
      order: 'id',
    });
    expect(
      after.map((it) => [
        it.awards().count(),
        it.badges().count(),
        it
          .albums()
          .fetch()
          .map((album) => album.title + album.tags().count()),
      ]),
    ).toEqual([
      [0, 0, ['A0', 'C1']],
      [0, 2, ['N1']],
    ]);
  });

  test('stores nothing when a related model says no', async () => {
    const { repo, storage } = await fresh();
    const track = Object.assign(Track.build({ name: 'x' }), { valid: () => false });
    expect(await repo.save(Artist.build({ albums: [{ tracks: [track] }] }))).toBe(false);
    expect(await storage.schema.tableNames()).toEqual([]);
  });

  test('deleting a model takes its links along, and its parent does not bring it back', async () => {
    const { repo } = await fresh();
    const [ann] = await saveMusic(repo);
    await repo.delete(ann.albums().find('title', 'A'));
    await repo.save(ann.setName('Anna'));
    expect([await repo.count(Album), await repo.count('album_tag'), await repo.count(Tag)]).toEqual([3, 2, 2]);
  });
});
