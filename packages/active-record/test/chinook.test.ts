import { ActiveRecord, belongsTo, db, hasMany, hasOne, manyMany, stat } from '../src';
import { describeWithTables, failure, thrownBy } from './support/database';

const TABLES = [
  `create table "Artist" ("ArtistId" integer not null primary key, "Name" varchar(120))`,
  `create table "Album" ("AlbumId" integer not null primary key, "Title" varchar(160) not null, "ArtistId" integer not null)`,
  `create table "Track" ("TrackId" integer not null primary key, "Name" varchar(200) not null, "AlbumId" integer,
    "Milliseconds" integer not null, "UnitPrice" MONEY not null)`,
  `create table "Playlist" ("PlaylistId" integer not null primary key, "Name" varchar(120))`,
  `create table "PlaylistTrack" ("PlaylistId" integer not null, "TrackId" integer not null, primary key ("PlaylistId", "TrackId"))`,
  `create table "Employee" ("EmployeeId" integer not null primary key, "LastName" varchar(20) not null, "ReportsTo" integer)`,
];

class Artist extends ActiveRecord {
  static relations = {
    albums: hasMany(() => Album, 'ArtistId', { order: 'AlbumId' }),
    latest: hasOne(() => Album, 'ArtistId', { order: 'AlbumId desc' }),
    tracks: hasMany(() => Track, { AlbumId: 'AlbumId' }, { through: 'albums', order: 'TrackId' }),
    albumCount: stat(() => Album, 'ArtistId'),
  };
}
class Album extends ActiveRecord {
  static relations = {
    artist: belongsTo(() => Artist, 'ArtistId'),
    tracks: hasMany(() => Track, 'AlbumId', { order: 'TrackId' }),
    longTracks: hasMany(() => Track, 'AlbumId', { scopes: 'long', order: 'TrackId' }),
  };
}
class Track extends ActiveRecord {
  static relations = { album: belongsTo(() => Album, 'AlbumId') };
  static scopes = {
    long: { where: db.gt(db.key('Milliseconds'), 5000) },
    priced: (UnitPrice) => ({ where: { UnitPrice } }),
  };
}
class Playlist extends ActiveRecord {
  static relations = {
    tracks: manyMany(() => Track, 'PlaylistTrack(PlaylistId, TrackId)', { order: 'TrackId' }),
    size: stat(() => Track, 'PlaylistTrack(PlaylistId, TrackId)'),
  };
}
class PlaylistTrack extends ActiveRecord {
  static relations = { track: belongsTo(() => Track, 'TrackId') };
}
class Employee extends ActiveRecord {
  static relations = {
    manager: belongsTo(() => Employee, 'ReportsTo'),
    reports: hasMany(() => Employee, 'ReportsTo', { order: 'EmployeeId' }),
  };
}

const range = (count) => Array.from({ length: count }, (_, index) => index + 1);
const trackIds = (tracks) => tracks.map((track) => track.TrackId);

describeWithTables('a schema shaped like Chinook', TABLES, (t) => {
  beforeAll(async () => {
    const insert = (table, rows) => t.run(`insert into "${table}" values ${rows.map(() => '(?)').join(', ')}`, rows);
    await insert(
      'Artist',
      range(8).map((id) => [id, `Artist ${id}`]),
    );
    await insert(
      'Album',
      range(15).map((id) => [id, `Album ${id}`, 1 + ((id * id) % 7)]),
    );
    await insert(
      'Track',
      range(90).map((id) => [id, `Track ${id}`, id % 14 || null, (id * 7919) % 10000, id % 4 ? '0.99' : '1.90']),
    );
    await insert(
      'Playlist',
      range(4).map((id) => [id, `List ${id}`]),
    );
    await insert(
      'PlaylistTrack',
      range(3).flatMap((list) =>
        range(90)
          .filter((id) => id % (list + 4) === 0)
          .map((id) => [list, id]),
      ),
    );
    await insert(
      'Employee',
      range(7).map((id) => [id, `Name ${id}`, id >> 1 || null]),
    );
  });

  test('scopes give what plain SQL gives', async () => {
    const found = await Track.model().long().priced('1.90').findAll({ order: 'TrackId' });
    const expected = await t.column(
      `select "TrackId" from "Track" where "Milliseconds" > 5000 and "UnitPrice" > 1 order by 1`,
    );
    expect(expected.length).toBeGreaterThan(5);
    expect(trackIds(found)).toEqual(expected);
    expect(found[0].UnitPrice).toBe('1.90');
  });

  test.each(['apart', 'together'])('nested eager loading, %s', async (mode) => {
    const finder = Artist.with('albums.tracks');
    const artists = await (mode === 'together' ? finder.together() : finder).findAll({ order: 'ArtistId' });
    expect(artists).toHaveLength(8);
    expect(artists.flatMap((artist) => artist.albums.flatMap((album) => trackIds(album.tracks)))).toEqual(
      await t.column(
        `select t."TrackId" from "Track" t join "Album" a on a."AlbumId" = t."AlbumId" order by a."ArtistId", a."AlbumId", 1`,
      ),
    );
  });

  test('scopes on relations, declared and asked for', async () => {
    const expected = await t.column(
      `select "TrackId" from "Track" where "AlbumId" = 3 and "Milliseconds" > 5000 order by 1`,
    );
    const album = await Album.with('longTracks', 'tracks:long').findByPk(3);
    expect(expected.length).toBeGreaterThan(0);
    expect([trackIds(album.longTracks), trackIds(album.tracks)]).toEqual([expected, expected]);
    const lazily = await (await Album.findByPk(3)).getRelated('tracks', false, { scopes: ['long'] });
    expect(trackIds(lazily)).toEqual(expected);
  });

  test('many-to-many, through, stat and hasOne', async () => {
    for (const list of await Playlist.with('tracks', 'size').findAll()) {
      const expected = await t.column(`select "TrackId" from "PlaylistTrack" where "PlaylistId" = ? order by 1`, [
        list.PlaylistId,
      ]);
      expect([trackIds(list.tracks), list.size]).toEqual([expected, expected.length]);
    }
    for (const artist of await Artist.with('tracks', 'albumCount', 'latest').findAll()) {
      const albums = await t.column(`select "AlbumId" from "Album" where "ArtistId" = ? order by 1`, [artist.ArtistId]);
      const tracks = await t.column(`select "TrackId" from "Track" where "AlbumId" in (?) order by 1`, [
        [0, ...albums],
      ]);
      expect(trackIds(artist.tracks).sort((a, b) => a - b)).toEqual(tracks);
      expect([artist.albumCount, artist.latest?.AlbumId]).toEqual([albums.length, albums.at(-1)]);
    }
  });

  test('employees who report to employees', async () => {
    const boss = await Employee.with('manager', 'reports.reports').findByAttributes({ ReportsTo: null });
    expect(boss.manager).toBeNull();
    expect(boss.reports.map((it) => it.reports.map(({ EmployeeId }) => EmployeeId))).toEqual([
      [4, 5],
      [6, 7],
    ]);
  });

  test('a relation that is not loaded says how to load it, and lazy loads share one query', async () => {
    const albums = await Album.findAll();
    expect(thrownBy(() => albums[0].tracks)).toMatchObject(failure('RELATION_NOT_LOADED', /getRelated\('tracks'\)/));
    await Track.getMetaData();
    expect(await t.queriesOf(() => Promise.all(albums.map((album) => album.getRelated('tracks'))))).toHaveLength(1);
    expect(Array.isArray(albums[0].tracks) && albums[0].hasRelated('tracks')).toBe(true);
  });

  test('the composite key finds, changes and deletes one row', async () => {
    const key = { PlaylistId: 1, TrackId: 5 };
    const link = await PlaylistTrack.with('track').findByPk(key);
    expect([link.primaryKey, link.track.Name]).toEqual([key, 'Track 5']);
    expect(await PlaylistTrack.findAllByPk([1, 5])).toHaveLength(1);
    expect(await PlaylistTrack.findAllByPk([key, [2, 6], [2, 7]])).toHaveLength(2);
    await expect(PlaylistTrack.findByPk(1)).rejects.toMatchObject(
      failure('INVALID_ARGUMENT', /"PlaylistId", "TrackId"/),
    );

    const total = await PlaylistTrack.count();
    link.primaryKey = { PlaylistId: 4, TrackId: 5 };
    expect(link.oldPrimaryKey).toEqual(key);
    expect(await link.save()).toBe(true);
    expect([await PlaylistTrack.findByPk(key), await PlaylistTrack.count()]).toEqual([null, total]);
    expect(await link.refresh()).toBe(true);
    expect(await link.delete()).toBe(true);
    expect(await PlaylistTrack.deleteByPk([2, 6])).toBe(1);
    expect(await PlaylistTrack.count()).toBe(total - 2);
  });

  test('a many-to-many list is saved as links', async () => {
    const list = Playlist.build({ PlaylistId: 9, Name: 'New', tracks: await Track.findAllByPk([1, 2]) });
    await list.saveOrFail();
    list.tracks.shift();
    list.tracks.push(await Track.findByPk(3));
    await list.saveOrFail();
    expect(await t.column(`select "TrackId" from "PlaylistTrack" where "PlaylistId" = 9 order by 1`)).toEqual([2, 3]);
  });
});
