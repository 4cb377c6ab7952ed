import { Album, Artist, describeRepositories, statementsOf } from './support';

const total = (models, count) => models.reduce((sum, model) => sum + count(model), 0);

describeRepositories('large graphs', (fresh) => {
  test('a catalogue of 275 artists, 347 albums and 3,503 tracks', async () => {
    const { repo, storage } = await fresh();
    const artists = Array.from({ length: 275 }, (_, n) => Artist.build({ name: `Artist ${n}` }));
    const albums = Array.from({ length: 347 }, (_, n) => Album.build({ title: `Album ${n}` }));
    albums.forEach((album, n) => artists[n % 204].albums().add(album));
    for (let n = 0; n < 3503; n++) albums[n % 347].tracks().add({ name: `Track ${n}`, price: 0.99 });
    await repo.saveCollection(artists);

    let found;
    expect(
      await statementsOf(storage, async () => (found = await repo.find(Artist, { with: 'albums.tracks' }))),
    ).toHaveLength(3);
    expect(total(found, (artist) => total(artist.albums().fetch(), (album) => album.tracks().count()))).toBe(3503);

    found = await repo.find(Artist);
    expect(await statementsOf(storage, () => Promise.all(found.map((artist) => artist.getAlbums())))).toHaveLength(1);
    expect(total(found, (artist) => artist.albums().count())).toBe(347);

    const sql = `select ${await repo.columns('artist', 'album')} from artist left join album on album.artist_id = artist.id`;
    for (const hydrated of [await repo.query(sql, [], { class: Artist }), Artist.hydrateAll(await repo.query(sql))]) {
      expect([hydrated.length, total(hydrated, (artist) => artist.albums().count())]).toEqual([275, 347]);
    }
  });

  test('100,000 models pass every bind limit', async () => {
    const { repo } = await fresh();
    const artists = Array.from({ length: 100_000 }, (_, n) =>
      Artist.build({ n, albums: n % 10 ? [] : [{ title: `${n}` }, { title: 'z' }] }),
    );
    await repo.saveCollection(artists);
    expect(new Set(artists.map(({ id }) => id)).size).toBe(100_000);

    const found = await repo.find(Artist, { with: { albums: { limit: 1 }, albumCount: true } });
    const isRight = ({ n, id }) => artists[n].id === id;
    expect([found.length, found.every(isRight), total(found, (artist) => artist.albumCount)]).toEqual([
      100_000,
      true,
      20_000,
    ]);
    expect(
      found.every(
        (artist) =>
          artist
            .albums()
            .fetch()
            .map(({ title }) => title)
            .join() === (artist.n % 10 ? '' : `${artist.n}`),
      ),
    ).toBe(true);
    await repo.deleteCollection(found);
    expect(await repo.count(Artist)).toBe(0);
  }, 600_000);
});
