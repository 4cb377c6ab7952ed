import fc from 'fast-check';
import { belongsTo, Flex } from '../src';
import { Album, Artist, describeRepositories, pluck, saveMusic, statementsOf } from './support';

const ROWS = [
  { 'artist.id': 1, 'artist.name': '', 'album.id': 0, 'album.live': false, 'tag.id': 7, 'award.id': 1 },
  { 'artist.id': 2, 'artist.name': 'Bob', 'album.id': null, 'album.live': null, 'tag.id': null, 'award.id': null },
  { 'artist.id': 1, 'artist.name': '', 'album.id': 0, 'album.live': false, 'tag.id': 7, 'award.id': 2 },
  { 'artist.id': 1, 'artist.name': '', 'album.id': 5, 'album.live': true, 'tag.id': 7, 'award.id': 1 },
];

const FIRST = {
  id: 1,
  name: '',
  albums: [
    { id: 0, live: false, tags: [{ id: 7 }] },
    { id: 5, live: true, tags: [{ id: 7 }] },
  ],
  awards: [{ id: 1 }, { id: 2 }],
};

describe('hydration', () => {
  test('makes no duplicates, no model for an empty side, and keeps 0, empty text and false', () => {
    const artists = Artist.hydrateAll(ROWS);
    expect(artists.map((artist) => artist.toJSON())).toEqual([FIRST, { id: 2, name: 'Bob', albums: [], awards: [] }]);
    expect(artists[0].albums().first()).toBeInstanceOf(Album);
    expect(artists[0].isNew()).toBe(false);
  });

  test('fills one model from its own rows', () => {
    expect(new Artist().hydrate(ROWS).toJSON()).toEqual(FIRST);
    expect(new Artist().hydrate({ 'a.name': 'x', 'b.name': 'y' }, 'b').toJSON()).toEqual({ name: 'y' });
    expect(new Flex().hydrate({ name: 'x', 'a.b': 1 }).toJSON()).toEqual({ name: 'x', 'a.b': 1 });
    expect(new Artist().hydrate({ name: 'x' }).isNew()).toBe(true);
    expect(new Artist().hydrate([]).isEmpty()).toBe(true);
  });

  test('fills one part at a time', () => {
    const fill = (method, ...args) => {
      const model = new Artist();
      model[method](...args);
      return model.toJSON();
    };
    expect(fill('hydrateFlex', ROWS)).toEqual({ id: 1, name: '' });
    expect(fill('hydrateCustomClass', ROWS)).toEqual({ id: 1 });
    expect(fill('hydrateRelations', ROWS)).toEqual({ albums: FIRST.albums, awards: FIRST.awards });
    expect(fill('hydrateHas', 'awards', ROWS)).toEqual({ awards: FIRST.awards });
    const album = new Album();
    album.hydrateBelongs(album.relations().get('artist'), { 'album.id': 1, 'artist.id': 3 });
    album.hydrateHasAndBelongs('tags', [{ 'tag.id': 1 }, { 'tag.id': 2 }]);
    expect(album.toJSON()).toEqual({ artist: { id: 3 }, tags: [{ id: 1 }, { id: 2 }] });
  });

  test("knows relations by name, by path and by alias, and a model's own kind too", () => {
    class Employee extends Flex {
      static relations = {
        manager: belongsTo(() => Employee, 'manager_id'),
        mentor: belongsTo(() => Employee, 'mentor_id', { alias: 'm' }),
      };
    }
    const [employee] = Employee.hydrateAll([
      { 't.id': 1, 'manager.id': 2, 'manager.manager.id': 3, 'm.id': 4, total: 9 },
    ]);
    expect(employee.toJSON()).toEqual({ id: 1, total: 9, manager: { id: 2, manager: { id: 3 } }, mentor: { id: 4 } });
  });

  test('gives back any graph from its joined rows, in any row order', () => {
    const counts = fc.array(fc.array(fc.nat(3), { maxLength: 3 }), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(counts, fc.func(fc.integer()), (artists, rank) => {
        const orNone = (list) => (list.length > 0 ? list : [null]);
        const rows = artists.flatMap((albums, a) =>
          orNone([...albums.keys()]).flatMap((b) =>
            orNone([...Array(albums[b] ?? 0).keys()]).map((c) => ({
              'artist.id': a,
              'album.id': b === null ? null : a * 10 + b,
              'track.id': c === null ? null : a * 100 + b * 10 + c,
            })),
          ),
        );
        const byId = (models) => [...models].sort((x, y) => x.id - y.id);
        const built = byId(Artist.hydrateAll(rows.sort((x, y) => rank(x) - rank(y))));
        expect(built.map((artist) => byId(artist.albums()).map((album) => album.tracks().count()))).toEqual(artists);
      }),
    );
  });
});

describeRepositories('hydrating from SQL', (fresh) => {
  test('builds graphs with the types of their columns, in one query, ready to save', async () => {
    const { repo, storage } = await fresh();
    const [ann] = await saveMusic(repo);
    const long = 'a_field_with_a_very_long_name_'.repeat(2);
    const typed = { live: false, made: new Date(5), extra: { a: 1n }, big: 2n ** 62n + 1n, [long]: 'kept' };
    await repo.save(Object.assign(ann.albums().first(), typed));
    const sql = `select ${await repo.columns('artist', Album)} from artist left join album on album.artist_id = artist.id
      where artist.id > ? order by artist.id, album.id`;
    let artists;
    expect(
      await statementsOf(storage, async () => (artists = await repo.query(sql, [0], { class: Artist }))),
    ).toHaveLength(1);
    expect(artists.map((artist) => artist.albums().count())).toEqual([3, 1, 0]);
    const album = artists[0].albums().first();
    expect(album.getAttributes()).toMatchObject(typed);
    expect(
      Artist.hydrateAll(await storage.query(sql, [0]))[0]
        .albums()
        .first()[long],
    ).toBe('kept');

    album.extra.a = 2n;
    await repo.save(artists[0]);
    expect([(await repo.findByPk(Album, album.id)).extra, pluck(await album.getTracks(), 'name')]).toEqual([
      { a: 2n },
      ['c1'],
    ]);
  });

  test('takes plain labels, aliases, and no class at all', async () => {
    const { repo } = await fresh();
    await saveMusic(repo);
    expect(pluck(await repo.query('select * from tag order by id', [], { table: 'tag' }), 'label')).toEqual([
      'rock',
      'jazz',
    ]);
    expect(await repo.query('select count(*) as n from tag')).toEqual([{ n: 2 }]);
    const [bob] = await repo.query(`select ${await repo.columns({ a: Artist })} from artist a where a.id = 2`, [], {
      class: Artist,
      alias: 'a',
    });
    expect(bob.name).toBe('Bob');
    await expect(repo.columns('missing')).rejects.toThrow(/no table "missing"/);
  });
});
