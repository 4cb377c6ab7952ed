import { runScript } from '@medusa/testing';
import { Flex, ModelDefinitionError } from '../src';
import { Album, Artist, pluck, Track } from './support';

class User extends Flex {
  static fields = { name: { type: 'string', length: 150 }, lastName: 'string' };
}

describe('a Flex model', () => {
  test('has a getter and a setter for any attribute', () => {
    const ada = Flex.build({ name: 'Ada', last_name: 'Lovelace', homeTown: 'London', TrackId: 1, 'Cost $': 2 }, 'user');
    expect([ada.getLastName(), ada.getHomeTown(), ada.getTrackId(), ada.getCost()]).toEqual([
      'Lovelace',
      'London',
      1,
      2,
    ]);
    expect(ada.setName('Augusta').setBirthYear(1815)).toBe(ada);
    expect([ada.name, ada.birth_year, ada.getNickname(), ada.settings]).toEqual([
      'Augusta',
      1815,
      undefined,
      undefined,
    ]);
    expect(ada).toBeInstanceOf(Flex);
  });

  test('keeps id and _ names out of its attributes and its text', () => {
    const model = Flex.build({ id: 7, _note: 'x', name: 'Ada', big: 2n ** 62n }, 'user');
    expect(model.getAttributes()).toEqual({ name: 'Ada', big: 2n ** 62n });
    expect(String(model)).toBe('{"name":"Ada","big":"4611686018427387904"}');
    expect(JSON.stringify(model)).toBe('{"id":7,"name":"Ada","big":"4611686018427387904"}');
    expect(['id', '_note', 'name'].map((name) => model.isInternal(name))).toEqual([true, true, false]);
    expect(model.isNew()).toBe(true);
  });

  test('is empty only without values', () => {
    const isEmpty = (data) => Flex.build(data, 'a').isEmpty();
    expect([{}, { a: null }, { _a: 1 }].map(isEmpty)).toEqual([true, true, true]);
    expect([{ a: 0 }, { a: '' }, { a: false }, { id: 1 }].map(isEmpty)).toEqual([false, false, false, false]);
    expect(Artist.build({ albums: [{}] }).isEmpty()).toBe(false);
  });

  test('takes only declared fields when its class declares some', () => {
    expect(User.build({ name: 'Ada', admin: true }).getAttributes()).toEqual({ name: 'Ada' });
    expect(new User().hydrate({ id: 1, name: 'Ada', admin: true }).toJSON()).toEqual({ id: 1, name: 'Ada' });
    expect(new User().setLastName('L').lastName).toBe('L');
  });

  test('builds from a Map, an instance or another model, and refuses the rest', () => {
    const sources = [
      new Map([['a', 1]]),
      new (class Thing {
        a = 1;
      })(),
      Flex.build({ a: 1 }),
    ];
    for (const source of sources) expect(Flex.build(source, 't').a).toBe(1);
    for (const source of ['text', null, [1]]) expect(() => Flex.build(source, 't')).toThrow(/Expected an object/);
  });

  test('runs the setters of its class', () => {
    class Account extends Flex {
      get password() {
        return this.getAttribute('password');
      }
      set password(text) {
        this.setAttribute('password', `hashed ${text}`);
      }
    }
    expect(Account.build({ password: 'a' }).getAttributes()).toEqual({ password: 'hashed a' });
    expect(new Account().setPassword('b').getPassword()).toBe('hashed b');
  });

  test('tells its table and keeps notes in meta', () => {
    class BlogPost extends Flex {}
    expect([new BlogPost().meta().table, new Flex().meta().table, new Artist()._meta.get('table')]).toEqual([
      'blog_post',
      undefined,
      'artist',
    ]);
    const model = new Flex();
    model.meta().add('table', 'note').add('source', 'mail');
    expect([model.meta().table, model.meta().get('source'), model.meta().primaryKey]).toEqual(['note', 'mail', ['id']]);
    expect(new User().meta().fields).toBe(User.fields);
    expect(model.getAttributes()).toEqual({});
  });

  test('has the helpers of the PHP class', () => {
    const model = Flex.build({ last_name: 'L' }, 'user');
    expect(model.fieldData('user.a.b')).toEqual({ table: 'user', field: 'a.b' });
    expect(model.fieldData('name')).toEqual({ table: '', field: 'name' });
    expect(model.removeTableFields('a', [{ 'a.x': 1, 'ab.x': 2 }])).toEqual([{ 'ab.x': 2 }]);
    expect(model.toArray(new Map([['a', 1]]))).toEqual({ a: 1 });
    expect(model._getPropertyNames('getOwnedCars')).toEqual({ attribute: 'owned_cars', relation: 'ownedCars' });
    model._propertyGetterSetter('set', 'LastName', ['M']);
    expect(model._propertyGetterSetter('get', 'LastName')).toBe('M');
    expect(pluck(new Track()._relations, 'name')).toEqual(['album']);
    expect([model.valid(), model.preSave(), model.postSave(), model.preDelete(), model.postDelete()]).toEqual(
      Array(5).fill(true),
    );
  });

  test('works with key paths', () => {
    const artist = Artist.build({ meta: 5, albums: [{ title: 'A' }] });
    artist.setValueForKeyPath('address.city', 'Oslo');
    expect(artist.address).toEqual({ city: 'Oslo' });
    expect([artist.getValueForKeyPath('albums.0.title'), artist.getValueForKey('meta')]).toEqual(['A', 5]);
  });

  test('turns a graph with cycles into JSON', () => {
    const artist = Artist.build({ name: 'Ann' });
    artist.albums().add(Album.build({ title: 'A', artist }));
    expect(JSON.parse(JSON.stringify(artist))).toEqual({
      name: 'Ann',
      albums: [{ title: 'A', artist: { name: 'Ann' } }],
    });
  });

  test.each([
    [{ a: { type: 'varchar' } }, /the types are "string"/],
    [{ a: { type: 'string', size: 3 } }, /no option "size"/],
    [{ a: 5 }, /must be like/],
  ])('refuses the fields %j', (fields, message) => {
    const Bad = class extends Flex {
      static fields = fields;
    };
    expect(() => new Bad()).toThrow(ModelDefinitionError);
    expect(() => new Bad()).toThrow(message);
  });

  test.each([[''], ['--disallow-code-generation-from-strings']])(
    'takes any name, with the options "%s"',
    async (flags) => {
      const names = [
        'a"; throw 1; "',
        '\u2028',
        '*/',
        '`${x}`',
        '0',
        'row',
        'then',
        '__proto__',
        'constructor',
        '#x',
        'a\\',
      ];
      const output = await runScript(
        `const { Flex } = require('@medusa/flex-model');
       const data = Object.fromEntries(input.map((name, index) => [name, index]));
       const rows = Array.from({ length: 50 }, () => data);
       const models = [...rows.map((row) => Flex.build(row, 't')), ...Flex.hydrateAll(rows)];
       console.log(JSON.stringify([...new Set(models.map((model) => input.map((it) => model.getAttribute(it)).join()))]));`,
        { input: names, env: { NODE_OPTIONS: flags } },
      );
      expect(JSON.parse(output)).toEqual([[...names.keys()].join()]);
    },
  );
});

describe('a collection', () => {
  const albums = () =>
    Artist.build({
      albums: [
        { title: 'A', year: 1, made: new Date(5), tracks: [{ name: 'x' }] },
        { title: 'B', year: 1, note: '' },
        { title: 'C', year: 0 },
      ],
    }).albums();

  test('filters in memory, and leaves itself as it was', () => {
    const all = albums();
    const titles = (view) => pluck(view.fetch(), 'title').join('');
    expect(titles(all.with({ year: 1 }))).toBe('AB');
    expect(titles(all.with({ year: 1 }).with((album) => album.title > 'A'))).toBe('B');
    expect(titles(all.not().with({ year: 1 }))).toBe('C');
    expect(titles(all.not({ title: 'A' }).with({ year: 1 }))).toBe('B');
    expect(titles(all.with({ title: ['A', 'C'] }))).toBe('AC');
    expect(titles(all.with({ note: null }))).toBe('AC');
    expect(titles(all.with({ made: new Date(5) }))).toBe('A');
    expect([all.count(), all.first().title, all.with({ year: 9 }).first(), all.with({ year: 0 }).exists()]).toEqual([
      3,
      'A',
      null,
      true,
    ]);
    expect([all.find('tracks.0.name', 'x').title, all.find('year', 7)]).toEqual(['A', null]);
    expect(() => all.with({ year: undefined })).toThrow(/undefined/);
  });

  test('adds each model once, and removes by model, by match or by view', () => {
    const all = albums();
    const extra = Album.build({ title: 'D' });
    all.add(extra, [extra, { title: 'E' }]).add(extra);
    expect(pluck(all, 'title')).toEqual(['A', 'B', 'C', 'D', 'E']);
    all.remove(extra).remove({ year: 0 }).remove(null).remove(undefined);
    all.with({ title: 'E' }).clear();
    expect(pluck(all, 'title')).toEqual(['A', 'B']);
    expect(all.clear().count()).toBe(0);
  });

  test('refuses a model of another table, and changes to a relation that is worked out', () => {
    expect(() => albums().add(new Track())).toThrow(/takes models of "album", got a model of "track"/);
    expect(() => new Artist().tracks().add({})).toThrow(/cannot be changed/);
    expect(() => new Artist().setAlbums(new Album())).toThrow(/takes a list/);
  });
});
