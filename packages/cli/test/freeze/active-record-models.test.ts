import { describeEachDatabase } from '@medusa/testing';
import { AWKWARD_COLUMNS, makeAwkward, makeShop } from './schemas';
import { accessorsOf, BUNDLER, grow, migrate, projects, runSql, withStorage } from './support';

const newProject = projects();
const project = newProject();
let models;

const USE = `
import { Album, Playlist, Reading, Track } from './db/models/index.js';

export async function use(track: Track, reading: Reading) {
  const albums = await Album.with('artist', 'tracks.playlists').findAll({ where: { Title: 'x' } });
  const names: (string | null | undefined)[] = albums.map((album) => album.tracks[0]?.playlists[0]?.getName());
  const lists: Playlist[] = await track.getRelated('playlists');
  const price: string = track.setUnitPrice('1.50').getUnitPrice();
  // @ts-expect-error
  await Album.with('trakcs').findAll();
  // @ts-expect-error
  await Album.findAll({ where: { Titel: 'x' } });
  // @ts-expect-error
  track.setName(null);
  // @ts-expect-error
  reading.twice = 4;
  return [names, lists, price];
}`;

beforeAll(async () => {
  await makeShop(project.prototype);
  await makeAwkward(project.prototype);
  await runSql(
    project.prototype,
    `create table reading (id integer primary key, value integer not null, twice integer generated always as (value * 2),
      taken datetime not null default current_timestamp)`,
    'create table rule (id integer primary key)',
  );
  await project.freeze('--style', 'active-record');
  models = await project.load(USE);
});

test('the models also compile for a bundler', async () => {
  expect(await project.compile(BUNDLER)).toBe('');
});

test('the style is remembered, and changing it rewrites the models only', async () => {
  const { prototype, read, freeze, attempt, migrations } = newProject();
  await grow(prototype, { user: [{ name: 'Ada' }] });
  await freeze('--style', 'active-record');
  expect((await freeze()).stdout).toContain('Nothing to write');
  expect((await attempt('--check', '--style', 'flex')).code).toBe(1);
  await freeze('--style', 'flex');
  expect(read('db/models/user.ts')).toContain('extends Flex');
  expect(migrations()).toHaveLength(1);
});

/** The attributes that a new record with this input is refused for. */
async function complaints(Model, input: object): Promise<string[]> {
  const record = new Model().setAttributes(input);
  expect(await record.save()).toBe(false);
  return Object.keys(record.getErrors()).sort();
}

async function useShop() {
  const { Album, Artist, Employee, Playlist, PlaylistTrack, Track } = models;
  const artist = await new Artist().setAttributes({ ArtistId: 99, Name: 'Ada' }).saveOrFail();
  expect(artist.getArtistId()).toBe(1);
  const album = await new Album().setAttributes({ Title: 'First', ArtistId: '1' }).saveOrFail();
  const form = { Name: 'One', AlbumId: album.AlbumId, Released: '2024-02-29', Rating: '4.5', Explicit: '1', Notes: [] };
  const track = new Track().setAttributes(form);
  track.playlists = [Playlist.build({ Name: 'Mix' })];
  await track.saveOrFail();

  const [list] = await Playlist.with('tracks.album.artist').findAll();
  expect(list.tracks[0].getAttributes()).toMatchObject({ ...form, Rating: 4.5, Explicit: true, UnitPrice: '0.99' });
  expect(list.tracks[0].getValueForKeyPath('album.artist.Name')).toBe('Ada');
  expect(await list.tracks[0].setName('Two').save()).toBe(true);

  expect(await complaints(Artist, { Name: 'Ada' })).toEqual(['Name']);
  expect(await complaints(Album, {})).toEqual(['ArtistId', 'Title']);
  expect(await complaints(Album, { Title: 'x'.repeat(161), ArtistId: 7 })).toEqual(['ArtistId', 'Title']);
  const nonsense = { Added: 'x', AlbumId: '1.5', Explicit: 'x', Rating: 'x', Released: '2023-02-29', UnitPrice: 'x' };
  expect(await complaints(Track, { Name: 'x', ...nonsense })).toEqual(Object.keys(nonsense));
  expect(await complaints(PlaylistTrack, { PlaylistId: 1, TrackId: 1 })).toEqual(['TrackId']);

  expect((await Track.search({ TrackId: '>0', Name: 'tw' })).total).toBe(1);
  expect((await Track.search({ TrackId: '>1' })).total).toBe(0);

  await Employee.build({ LastName: 'Boss', employees: [Employee.build({ LastName: 'Clerk' })] }).saveOrFail();
  const clerk = await Employee.findByAttributes({ LastName: 'Clerk' });
  expect((await clerk.getRelated('reportsToEmployee')).LastName).toBe('Boss');
}

test("the models work on another program's own database, and leave it what it fills in", () =>
  withStorage(project.prototype, async () => {
    await useShop();
    const { id } = await new models.Reading().setAttributes({ value: 2, twice: 9 }).saveOrFail();
    const found = await models.Reading.findByPk(id);
    expect([found.getTwice(), found.getTaken().getUTCFullYear() > 2000]).toEqual([4, true]);
  }));

describeEachDatabase('generated ActiveRecord models', (_, open) => {
  let database;
  beforeAll(async () => {
    database = await open();
    await migrate(database, project.out);
  });

  test('validate, save, search and load', () => withStorage(database, useShop));

  test('take, store and give back every column, whatever its name', () =>
    withStorage(database, async () => {
      const Odd = models.Table2OddItSABC;
      const accessors = accessorsOf(Odd).slice(1, AWKWARD_COLUMNS.length + 1);
      const bySetters = new Odd();
      accessors.forEach((name, index) => bySetters[`set${name}`](AWKWARD_COLUMNS[index]));
      const byInput = new Odd().setAttributes(Object.fromEntries(AWKWARD_COLUMNS.map((name) => [name, name])));
      for (const record of [bySetters, byInput]) {
        const found = await Odd.findByPk((await record.saveOrFail()).getId());
        expect(accessors.map((name) => found[`get${name}`]())).toEqual(AWKWARD_COLUMNS);
      }
      expect(await complaints(Odd, { 'owner, (id)': 404 })).toEqual(['owner, (id)']);
      for (const Model of Object.values<never>(models)) await Model.with(Object.keys(Model.relations ?? {})).findAll();
    }));

  test('check composite keys as a whole', () =>
    withStorage(database, async () => {
      const { Shelf, ShelfUser, User, Visit } = models;
      const { id } = await new User().saveOrFail();
      await new Shelf().setAttributes({ room: 'A', number: 1, label: 'top' }).saveOrFail();
      await new Shelf().setAttributes({ room: 'B', number: 1 }).saveOrFail();
      expect(await complaints(Shelf, { room: 'A', number: 1 })).toEqual(['number']);
      await new ShelfUser().setAttributes({ user_id: id, n: 1, r: 'B' }).saveOrFail();
      expect(await complaints(ShelfUser, { user_id: id, n: 2, r: 'B' })).toEqual(['r']);
      await new Visit().setAttributes({ shelf_label: 'top' }).saveOrFail();
      expect(await complaints(Visit, { shelf_label: 'none' })).toEqual(['shelf_label']);
    }));
});
