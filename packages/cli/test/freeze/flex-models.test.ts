import { FlexRepository } from '@medusa/flex-model';
import { describeEachDatabase } from '@medusa/testing';
import { AWKWARD_COLUMNS, AWKWARD_TABLE, AWKWARD_TABLES, makeAwkward, makeShop } from './schemas';
import { accessorsOf, BUNDLER, migrate, projects, withStorage } from './support';

const project = projects()();
let models;

const USE = `
import { Album, Employee, Playlist, Table2OddItSABC as Odd, Track } from './db/models/index.js';

export async function use(album: Album, track: Track, odd: Odd, employee: Employee) {
  const title: string = album.setTitle('x').getTitle();
  const tracks: Track[] = await album.getTracks();
  const first: Track | null = album.tracks().first();
  const lists: Playlist[] = await track.getPlaylists();
  const boss: Employee | null = await employee.getReportsToEmployee();
  const values: [string, Date | null, Buffer | null, boolean] = [track.UnitPrice, track.Added, track.Cover, track.Explicit];
  const odds: (string | null)[] = [odd['two words'], odd.getMeta(), odd.getConstructor(), odd.get2fa(), odd._id];
  // @ts-expect-error
  album.setTitle(5);
  // @ts-expect-error
  album.setTitle(null);
  // @ts-expect-error
  const key: number = track.getAlbumId();
  // @ts-expect-error
  track.Added = 'today';
  // @ts-expect-error
  track.setPlaylists(['x']);
  // @ts-expect-error
  odd.setUnset('x');
  return [title, tracks, first, lists, boss, values, odds, key];
}`;

beforeAll(async () => {
  await makeShop(project.prototype);
  await makeAwkward(project.prototype);
  await project.freeze();
  models = await project.load(USE);
});

test('the models also compile for a bundler', async () => {
  expect(await project.compile(BUNDLER)).toBe('');
});

test('each table has a class of its own', () => {
  const classOf = (table: string) => Object.keys(models).find((name) => models[name].table === table);
  expect(AWKWARD_TABLES.map(classOf)).toEqual([
    ...['DateModel', 'PromiseModel', 'CollectionModel', 'FlexModel', 'IndexModel', 'Class', 'ObjectModel'],
    ...['名簿', 'Table', 'User', 'UserS', 'UserModel'],
  ]);
});

describeEachDatabase('generated Flex models', (target, open) => {
  let database;
  const frozen = (work) => withStorage(database, (storage) => work(new FlexRepository(storage, { frozen: true })));

  beforeAll(async () => {
    database = await open();
    await migrate(database, project.out);
  });

  test('store and give back every column, whatever its name', () =>
    frozen(async (repo) => {
      const Odd = models.Table2OddItSABC;
      expect(Odd.table).toBe(AWKWARD_TABLE);
      const accessors = accessorsOf(Odd).slice(1, AWKWARD_COLUMNS.length + 1);
      const bySetters = new Odd();
      accessors.forEach((name, index) => bySetters[`set${name}`](AWKWARD_COLUMNS[index]));
      const byData = Odd.build(Object.fromEntries(AWKWARD_COLUMNS.map((name) => [name, name])));
      for (const model of [bySetters, byData]) {
        expect(await repo.save(model.setOwner(new models.User()))).toBe(true);
        const found = await repo.findByPk(Odd, model.getId());
        expect(accessors.map((name) => found[`get${name}`]())).toEqual(AWKWARD_COLUMNS);
        expect(AWKWARD_COLUMNS.map((name) => found.getAttribute(name))).toEqual(AWKWARD_COLUMNS);
        expect(found.getUnset()).toBeNull();
        expect(await (await found.getOwner()).getRelated2OddItSABC()).toHaveLength(1);
      }
    }));

  test('can query every relation, apart and joined', () =>
    frozen(async (repo) => {
      let loaded = 0;
      for (const Model of Object.values<never>(models)) {
        const names = Object.keys(Model.relations ?? {});
        await repo.find(Model, { with: names });
        await repo.find(Model, { with: names, together: true });
        loaded += names.length;
      }
      // Two sides of each of the 18 foreign keys.
      expect(loaded).toBe(36);
    }));

  test('follow two keys to one table, a self-reference, a shared key and a link to the same table', () =>
    frozen(async (repo) => {
      const { User, Message, Category, Profile } = models;
      const [ada, bob] = [new User(), new User()];
      ada.setFriends([bob]).setProfile(Profile.build({ bio: 'b' }));
      await repo.save(new Message().setSender('text').setSenderUser(ada).setRecipient(bob));
      const found = await repo.findByPk(User, bob.id);
      const [message] = await found.getMessagesAsRecipient();
      expect([message.getSender(), (await message.getSenderUser()).id]).toEqual(['text', ada.id]);
      expect([await found.getMessagesAsSender(), await found.getFriends()]).toEqual([[], []]);
      const [friend] = await found.getUsers();
      expect((await friend.getProfile()).getBio()).toBe('b');

      await repo.save(Category.build({ name: 'root', children: [{ name: 'leaf' }] }));
      const leaf = await repo.findOne(Category, { where: { name: 'leaf' }, with: 'parent.children' });
      expect(leaf.parent.children().first().name).toBe('leaf');
    }));

  test('follow composite keys, and a key from a table that has no primary key', () =>
    frozen(async (repo) => {
      const { Shelf, Box, User, Visit } = models;
      const shelf = Shelf.build({ room: 'A', number: 2, label: 'top' }).setBoxes([new Box()]).setUsers([new User()]);
      await repo.save(shelf);
      await repo.save(Visit.build({ note: 'n', shelf_label: 'top' }));
      const found = await (await repo.findOne(Visit)).getShelf();
      const [box] = await found.getBoxes();
      expect([box.getShelfRoom(), box.getShelfNumber()]).toEqual(['A', 2]);
      const [user] = await found.getUsers();
      expect((await user.getShelves()).map((it) => it.label)).toEqual(['top']);
      expect((await found.getVisits()).map((it) => it.note)).toEqual(['n']);
    }));

  const useShop = async (repo) => {
    const { Artist, Playlist, Track } = models;
    const values = {
      Name: 'One',
      Released: '2024-02-29',
      Rating: 4.5,
      Added: new Date(1500),
      Cover: Buffer.from('x'),
      Notes: { a: 1 },
    };
    const track = Track.build(values).setPlaylists([Playlist.build({ Name: 'Mix' })]);
    await repo.save(Artist.build({ Name: 'Ada', albums: [{ Title: 'First', tracks: [track] }] }));
    const [list] = await repo.find(Playlist, { with: 'tracks.album.artist' });
    const found = list.tracks().first();
    expect(found.getAttributes()).toEqual({ ...values, TrackId: 1, AlbumId: 1, UnitPrice: '0.99', Explicit: false });
    expect(found.album.artist.getName()).toBe('Ada');
  };

  test("work on the copy of another program's tables", () => frozen(useShop));

  if (target.name === 'better-sqlite3') {
    test('work on the original too', () =>
      withStorage(project.prototype, (storage) => useShop(new FlexRepository(storage))));
  }
});
