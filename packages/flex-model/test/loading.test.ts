import {
  belongsTo,
  db,
  Flex,
  hasMany,
  hasOne,
  manyMany,
  MissingKeyError,
  RelationNotLoadedError,
  stat,
  UnknownRelationError,
} from '../src';
import { Album, Artist, describeRepositories, pluck, saveMusic, statementsOf, Tag, Track } from './support';

const titles = (artists) => artists.map((artist) => pluck(artist.albums(), 'title').join(''));

/** A class on `table` whose one relation is `it`. */
const having = (table, it, more = {}) =>
  class extends Flex {
    static table = table;
    static relations = { ...more, it };
  };

describeRepositories('loading relations', (fresh) => {
  let repo, storage;
  beforeEach(async () => {
    ({ repo, storage } = await fresh());
    await saveMusic(repo);
  });

  /** Loads `it` in each of the four ways, checks that they agree, and gives what `show` makes of each parent's. */
  async function everyWay(Class, show) {
    const read = (models) => Promise.all(models.map(async (model) => show(await model.getIt())));
    const batched = await read(await repo.find(Class, { order: 'id' }));
    const alone = [];
    for (const model of await repo.find(Class, { order: 'id' })) alone.push(show(await model.getIt()));
    expect(alone).toEqual(batched);
    for (const together of [false, true]) {
      const models = await repo.find(Class, { with: 'it', together, order: 'id' });
      expect(await statementsOf(storage, async () => expect(await read(models)).toEqual(batched))).toEqual([]);
    }
    return batched;
  }
  const names = (name) => (models) => pluck(models, name).join();

  test('lazily: once, and in one query for one tick', async () => {
    const artists = await repo.find(Artist, { order: 'id' });
    expect(() => artists[0].albums().count()).toThrow(RelationNotLoadedError);
    expect(() => artists[0].profile).toThrow(/getProfile\(\).*with: 'profile'/);
    const load = () => Promise.all(artists.map(async (artist, index) => (index ? await index : 0, artist.getAlbums())));
    expect(await statementsOf(storage, load)).toHaveLength(1);
    expect(await statementsOf(storage, load)).toHaveLength(0);
    expect(titles(artists)).toEqual(['ABC', 'D', '']);
  });

  test('lazily: never in one query across transactions', async () => {
    const [ann, bob] = await repo.find(Artist, { order: 'id' });
    let outside;
    const begun = new Promise((resolve) => (outside = resolve)).then(() => bob.getAlbums());
    const work = async () => {
      await repo.saveCollection([1, 2].map((artist_id) => Album.build({ title: 'Z', artist_id })));
      outside();
      expect(await ann.getAlbums()).toHaveLength(4);
      throw new Error('undo');
    };
    await expect(repo.transaction(work)).rejects.toThrow('undo');
    expect(await begun).toHaveLength(1);
  });

  test('eagerly: one query for each relation', async () => {
    let artists;
    const find = async () =>
      (artists = await repo.find(Artist, { with: ['albums.tracks', 'albums.tags, profile'], order: 'id' }));
    expect(await statementsOf(storage, find)).toHaveLength(5);
    const [first] = artists[0].albums();
    expect([pluck(first.tracks(), 'name'), pluck(first.tags(), 'label')]).toEqual([
      ['a1', 'a2'],
      ['jazz', 'rock'],
    ]);
    expect(artists.map(({ profile }) => profile?.bio ?? profile)).toEqual(['sings', null, null]);
    expect(artists[1].albums().first().tags().first()).toBe(first.tags().first());
    const chosen = { albums: { where: db.gt(db.key('year'), 1995), order: 'year desc', limit: 1 } };
    expect(titles(await repo.find(Artist, { with: chosen, order: 'id' }))).toEqual(['B', 'D', '']);
  });

  test('joined: one query, no duplicates, and limit and count count parents', async () => {
    let artists;
    const criteria = { with: ['albums.tracks', 'albums.tags', 'awards'], together: true, order: 'name' };
    expect(await statementsOf(storage, async () => (artists = await repo.find(Artist, criteria)))).toHaveLength(1);
    expect(artists.map((it) => it.toJSON())).toEqual(
      (await repo.find(Artist, { ...criteria, together: false })).map((it) => it.toJSON()),
    );
    expect(titles(await repo.find(Artist, { ...criteria, limit: 2 }))).toEqual(['ABC', 'D']);
    expect(titles(await repo.find(Artist, { ...criteria, limit: 1, offset: 1 }))).toEqual(['D']);
    expect(titles([await repo.findOne(Artist, criteria), await repo.findByPk(Artist, 1, criteria)])).toEqual([
      'ABC',
      'ABC',
    ]);
    expect([
      await repo.count(Artist, criteria),
      (await repo.paginate(Artist, { ...criteria, pageSize: 2 })).pageCount,
    ]).toEqual([3, 2]);
  });

  test('joined: the main condition and order name the alias', async () => {
    const joined = { albums: { together: true } };
    expect(
      titles(
        await repo.find(Artist, {
          with: joined,
          condition: 'albums.year > ?',
          params: [2001],
          order: 'albums.year',
          limit: 5,
        }),
      ),
    ).toEqual(['D', 'B']);
    expect(pluck(await repo.find(Artist, { with: joined, where: { 'albums.id': null } }), 'name')).toEqual(['Cyd']);
    const byArtist = { with: { artist: { together: true } }, order: 'artist.name desc, title', limit: 2 };
    expect(pluck(await repo.find(Album, byArtist), 'title')).toEqual(['D', 'A']);
    await expect(repo.find(Artist, { with: 'albums', where: { 'albums.id': null } })).rejects.toThrow(/together: true/);
  });

  test('joined: a relation on the whole primary key cannot repeat rows, so a plain limit cuts the page', async () => {
    await storage.execute('create table biography (id integer primary key, words integer)');
    await storage.execute('insert into biography select id, id from artist');
    const Subject = having('artist', hasOne('biography', 'id'));
    const find = () => repo.find(Subject, { with: { it: { together: true } }, order: 'it.words desc', limit: 2 });
    expect(pluck(await find(), 'name')).toEqual(pluck(await repo.find(Artist, { order: 'id desc', limit: 2 }), 'name'));
    expect(await statementsOf(storage, find)).toEqual([expect.not.stringContaining('row_number')]);
  });

  test('joinType and select: false filter the parents', async () => {
    const inner = { albums: { joinType: 'INNER JOIN', where: { year: [2000, 2010] } } };
    expect([titles(await repo.find(Artist, { with: inner })), await repo.count(Artist, { with: inner })]).toEqual([
      ['AB'],
      1,
    ]);
    const [bob, ...rest] = await repo.find(Artist, {
      with: { albums: { select: false } },
      where: { 'albums.title': 'D' },
    });
    expect([bob.toJSON(), rest]).toEqual([{ id: 2, name: 'Bob', since: 1980 }, []]);
    await expect(repo.find(Artist, { with: { albums: { joinType: 'join x; --' } } })).rejects.toThrow(/joinType takes/);
  });

  test.each([
    [{ order: 'it.year desc' }, ['B,A,C', 'D', '']],
    [{ order: 'year % 7, title desc' }, ['B,C,A', 'D', '']],
    [{ condition: 'it.year > :year', params: { year: 1995 }, order: 'title' }, ['A,B', 'D', '']],
    [{ on: 'r.year < ?', params: [2001], alias: 'r', order: 'r.title' }, ['A,C', '', '']],
    [{ on: 'it.year = t.since' }, ['C', '', '']],
    [{ where: db.gt(db.key('year'), db.key('t', 'since')), order: 'title', limit: 1 }, ['A', 'D', '']],
    [{ order: 'title', limit: 2 }, ['A,B', 'D', '']],
    [{ order: 'title', offset: 1 }, ['B,C', '', '']],
    [{ select: 'it.title', order: 'title desc', limit: 1, offset: 1 }, ['B', '', '']],
    [{ select: 'id, lower(it.title) as title', order: 'id', limit: 2 }, ['c,a', 'd', '']],
    [{ select: 'max(it.title) as title', group: 'it.year > 1995', having: 'count(*) > 1' }, ['B', '', '']],
    [{ join: 'left join track on track.album_id = it.id', order: 'title', limit: 2 }, ['A,B', 'D', '']],
  ])('the options %j work in every way of loading', async (options, expected) => {
    expect(
      await everyWay(
        having(
          'artist',
          hasMany(() => Album, 'artist_id', options),
        ),
        names('title'),
      ),
    ).toEqual(expected);
  });

  test('index, with and scopes work in every way of loading', async () => {
    class Recent extends Album {
      static defaultScope = { condition: 't.year > 1995' };
      static scopes = { before: (year) => ({ where: db.lt(db.key('year'), year) }) };
    }
    const options = { index: 'title', with: 'tracks', scopes: { before: 2006 } };
    const show = (albums) => Object.entries<Flex>(albums).map(([key, album]) => `${key}${album.tracks().count()}`);
    expect(
      await everyWay(
        having(
          'artist',
          hasMany(() => Recent, 'artist_id', options),
        ),
        show,
      ),
    ).toEqual([['A2'], ['D1'], []]);
  });

  test('to-one, many-to-many and through work in every way of loading', async () => {
    const one = (name) => (model) => model?.[name] ?? null;
    const { albums } = Artist.relations;
    expect(
      await everyWay(
        having(
          'album',
          belongsTo(() => Artist, 'artist_id', { where: { name: 'Bob' } }),
        ),
        one('name'),
      ),
    ).toEqual([null, null, null, 'Bob']);
    expect(
      await everyWay(
        having(
          'artist',
          hasOne(() => Album, 'artist_id', { order: 'year desc' }),
        ),
        one('title'),
      ),
    ).toEqual(['B', 'D', null]);
    expect(
      await everyWay(
        having(
          'tag',
          manyMany(() => Album, 'album_tag(tag_id, album_id)', { order: 'title desc', limit: 1 }),
        ),
        names('title'),
      ),
    ).toEqual(['C', 'D']);
    for (const key of ['album_id', { id: 'album_id' }, { album_id: 'id' }]) {
      const through = hasMany(() => Track, key, { through: 'albums', order: 'name', limit: 2 });
      expect(await everyWay(having('artist', through, { albums }), names('name'))).toEqual(['a1,a2', 'd1', '']);
    }
    const old = hasMany(() => Album, 'artist_id', { where: { year: 1990 } });
    expect(
      await everyWay(
        having(
          'artist',
          hasMany(() => Track, 'album_id', { through: 'old' }),
          { old },
        ),
        names('name'),
      ),
    ).toEqual(['c1', '', '']);
    const artists = hasMany(() => Artist, { artist_id: 'id' }, { through: 'albums', order: 'name' });
    expect(await everyWay(having('tag', artists, Tag.relations), names('name'))).toEqual(['Ann', 'Ann,Bob']);
    expect(
      await everyWay(
        having(
          'track',
          hasOne(() => Artist, 'artist_id', { through: 'album' }),
          Track.relations,
        ),
        one('name'),
      ),
    ).toEqual(['Ann', 'Ann', 'Ann', 'Bob']);
  });

  test('stat gives numbers, and its default where there are no rows', async () => {
    const value = (it) => it;
    const ofTracks = (options) =>
      everyWay(
        having(
          'album',
          stat(() => Track, 'album_id', options),
        ),
        value,
      );
    expect(await ofTracks({})).toEqual([1, 2, 0, 1]);
    expect(await ofTracks({ select: 'sum(seconds)', condition: 'seconds > ?', params: [5] })).toEqual([10, 55, 0, 0]);
    expect(await ofTracks({ select: 'avg(it.seconds)', defaultValue: null })).toEqual([10, 27.5, null, 5]);
    expect(await ofTracks({ select: 'max(name)', having: 'count(*) > 1', defaultValue: '' })).toEqual([
      '',
      'a2',
      '',
      '',
    ]);
    expect(
      await everyWay(
        having(
          'album',
          stat(() => Tag, 'album_tag(album_id, tag_id)'),
        ),
        value,
      ),
    ).toEqual([1, 2, 0, 1]);
    expect((await repo.findOne(Artist, { with: 'albumCount', order: 'id' })).albumCount).toBe(3);
  });

  test('composite and mapped keys match exactly', async () => {
    const cells = [
      [1, 'a'],
      [1, 'b'],
      [2, 'a'],
    ].map(([x, y], n) => repo.create('cell', { x, y, n }));
    const marks = [
      [1, 'a'],
      [2, 'b'],
      [2, 'a'],
      [2, 'a'],
      [null, 'a'],
    ].map(([cx, cy], n) => repo.create('mark', { cx, cy, n }));
    await repo.saveCollection([...cells, ...marks]);
    const key = { cx: 'x', cy: 'y' };
    expect(await everyWay(having('cell', hasMany('mark', key, { order: 'n', limit: 5 })), names('n'))).toEqual([
      '0',
      '',
      '2,3',
    ]);
    expect(await everyWay(having('mark', belongsTo('cell', key)), (cell) => cell?.n ?? null)).toEqual([
      0,
      null,
      2,
      2,
      null,
    ]);
    await expect(repo.find(having('cell', hasMany('mark', 'cx, cy')), { with: 'it' })).rejects.toThrow(
      /Map the columns/,
    );
  });

  test('a table or a key that no row has yet loads as empty', async () => {
    await repo.save(repo.create('loose', { artist_id: null }));
    for (const table of ['nothing', 'tag', 'loose']) {
      expect(await everyWay(having('artist', hasMany(table, 'artist_id', { order: 'rank' })), names('id'))).toEqual([
        '',
        '',
        '',
      ]);
    }
    expect(
      await everyWay(
        having(
          'artist',
          manyMany(() => Tag, 'no_link(a, b)'),
        ),
        names('id'),
      ),
    ).toEqual(['', '', '']);
    expect(
      await repo.count(having('artist', hasMany('nothing', 'artist_id', { joinType: 'INNER JOIN' })), { with: 'it' }),
    ).toBe(0);
  });

  test('a foreign key that has widened to text still finds its rows', async () => {
    await repo.save(Album.build({ title: 'E', artist_id: '3' }));
    expect(await everyWay(having('artist', Artist.relations.albums), names('title'))).toEqual(['A,B,C', 'D', 'E']);
    expect(await everyWay(having('album', Album.relations.artist), ({ id }) => id)).toEqual([1, 1, 1, 2, 3]);
  });

  test('a belongsTo follows its foreign key', async () => {
    const album = await repo.findOne(Album, { where: { title: 'D' }, with: 'artist' });
    album.artist_id = 1;
    expect(() => album.artist).toThrow(RelationNotLoadedError);
    expect((await album.getArtist()).name).toBe('Ann');
    expect((await Album.build({ artist_id: 3 }).getArtist()).name).toBe('Cyd');
    expect(album.setArtistId(null).artist).toBeNull();
  });

  test('a partial select reads the keys that eager loading needs, and lazy loading says when it lacks one', async () => {
    expect((await repo.findOne(Album, { select: 'title', with: 'artist', order: 'id' })).artist.name).toBe('Ann');
    await expect((await repo.findOne(Album, { select: 'title' })).getArtist()).rejects.toThrow(MissingKeyError);
  });

  test('an unknown relation lists the known ones, even when nothing is found', async () => {
    const failure = repo.find(Artist, { with: 'albums.songs', where: { id: 0 } });
    await expect(failure).rejects.toThrow(UnknownRelationError);
    await expect(failure).rejects.toThrow('Album has no relation "songs". Its relations: "artist", "tracks", "tags".');
  });

  test('relations that name each other in with come to an end, and nesting has a limit', async () => {
    class Parent extends Flex {
      static table = 'artist';
      static relations = { albums: hasMany(() => Child, 'artist_id', { with: 'artist' }) };
    }
    class Child extends Flex {
      static table = 'album';
      static relations = { artist: belongsTo(() => Parent, 'artist_id', { with: 'albums' }) };
    }
    expect((await repo.findByPk(Parent, 2, { with: 'albums' })).albums().first().artist.name).toBe('Bob');
    const path = (pairs) => Array(pairs).fill('albums.artist').join('.');
    expect(await repo.find(Artist, { with: path(16), where: { id: 3 } })).toHaveLength(1);
    await expect(repo.find(Artist, { with: path(10_000) })).rejects.toThrow(/more than 32 deep/);
  });

  test('relations can be declared at run time, on a model or in a constructor', async () => {
    const plain = await repo.findByPk('album', 2);
    plain.relations().add({ name: 'Artist', type: 'Belongs', class: Artist, key: 'artist_id' });
    plain.relations().add({
      name: 'Tags',
      type: 'HasAndBelongs',
      table: 'tag',
      relationTable: 'album_tag',
      key: 'album_id',
      externalKey: 'tag_id',
    });
    expect([
      (await plain.getArtist()).name,
      (await plain.getTags()).length,
      plain.tags().count(),
      plain.artist.id,
    ]).toEqual(['Ann', 2, 2, 1]);
    expect([plain.relations().isLoaded('tags'), plain.relations().unload('tags').isLoaded('tags')]).toEqual([
      true,
      false,
    ]);
    expect((await repo.findByPk('album', 2)).relations().has('Artist')).toBe(false);

    class Band extends Flex {
      constructor() {
        super();
        this.meta().add('table', 'artist');
        this.relations().add({ name: 'albums', type: 'Has', class: () => Album, key: 'artist_id', order: 'title' });
      }
    }
    expect(titles(await repo.find(Band, { with: 'albums', order: 'id' }))).toEqual(['ABC', 'D', '']);
    const bands = await repo.find(Band);
    expect(await statementsOf(storage, () => Promise.all(bands.map((band) => band.getAlbums())))).toHaveLength(1);
    await repo.save(Band.build({ name: 'Dee', albums: [{ title: 'E' }] }));
    expect(await repo.count(Album, { where: { artist_id: 4 } })).toBe(1);
    expect(() => plain.relations().add({ name: 'x', type: 'Owns' })).toThrow(/Belongs, Has, HasAndBelongs/);
  });

  test('deep relations with long names keep their fields', async () => {
    const [up, down] = ['the_artist_'.repeat(7), 'the_albums_'.repeat(7)];
    const field = 'f'.repeat(63);
    class Parent extends Flex {
      static table = 'artist';
      static relations = { [down]: hasMany(() => Child, 'artist_id', { order: `${down}.title` }) };
    }
    class Child extends Flex {
      static table = 'album';
      static relations = { [up]: belongsTo(() => Parent, 'artist_id') };
    }
    await repo.save((await repo.findByPk('album', 2)).hydrate({ [field]: 'kept' }));
    const found = await repo.findByPk(Child, 1, { with: `${up}.${down}.${up}`, together: true });
    expect(found[up][down]().first()[field]).toBe('kept');
    expect(found[up][down]().first()[up].name).toBe('Ann');
  });

  test("keys that differ in case match where the table's collation says so", async () => {
    const collate = { sqlite: 'collate nocase', mariadb: 'collate utf8mb4_general_ci', postgres: '' }[
      storage.dialect.name
    ];
    await storage.execute(`create table city (id integer primary key, country varchar(2) ${collate})`);
    await storage.execute("insert into city values (1, 'no'), (2, 'NO')");
    await repo.save(repo.create('country', { id: 'NO' }));
    const [country] = await repo.find(having('country', hasMany('city', 'country')), { with: 'it' });
    expect(country.it().count()).toBe(await repo.count('city', { where: { country: 'NO' } }));
  });
});
