import { describeEachDatabase } from '@medusa/testing';
import { belongsTo, connect, Flex, FlexRepository, hasMany, hasOne, manyMany, stat } from '../src';

/** Runs a suite on every database. `fresh()` gives a repository on an empty one, closed when the test ends. */
export function describeRepositories(title, suite) {
  describeEachDatabase(title, (target, open) => {
    const storages = [];
    const attach = async (database, options = {}) => {
      const { frozen = false, ...connection } = options;
      const storage = await connect(database.url, { ...database.options, ...connection });
      storages.push(storage);
      const repo = new FlexRepository(storage, { frozen });
      return { repo, storage, database, reopen: (more) => attach(database, more) };
    };
    let shared;
    const fresh = async (options?) => {
      // Making a database is slow on a server, and emptying one is quick.
      if (target.dialect === 'sqlite') return attach(await open(), options);
      const opened = await attach((shared ??= await open()), options);
      const drop = target.dialect === 'postgres' ? ['drop schema public cascade', 'create schema public'] : [];
      if (target.dialect === 'mariadb') {
        const names = await opened.storage.schema.tableNames();
        const list = names.map((name) => opened.storage.dialect.quote(name)).join(', ');
        if (list) drop.push(`set statement foreign_key_checks = 0 for drop table ${list}`);
      }
      for (const sql of drop) await opened.storage.execute(sql);
      return opened;
    };
    afterEach(async () => {
      for (const storage of storages.splice(0)) await storage.close();
    });
    suite(fresh, target);
  });
}

/** The statements that `work` runs. */
export async function statementsOf(storage, work) {
  const statements = [];
  const listener = ({ sql }) => statements.push(sql);
  storage.on('query', listener);
  try {
    await work();
  } finally {
    storage.off('query', listener);
  }
  return statements;
}

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected a failure.')),
    (error) => error,
  );

export const pluck = (models, name) => Array.from(models, (model: Flex) => model[name]);

export async function kindsOf(storage, table) {
  const { columns } = await storage.schema.refresh(table);
  return Object.fromEntries(columns.map(({ name, kind }) => [name, kind]));
}

export class Artist extends Flex {
  static table = 'artist';
  static relations = {
    albums: hasMany(() => Album, 'artist_id', { order: 'title' }),
    awards: hasMany('award', 'artist_id', { onRemove: 'delete', order: 'id' }),
    profile: hasOne('profile', 'artist_id'),
    tracks: hasMany(() => Track, { id: 'album_id' }, { through: 'albums', order: 'name' }),
    albumCount: stat(() => Album, 'artist_id'),
  };
}

export class Album extends Flex {
  static table = 'album';
  static relations = {
    artist: belongsTo(() => Artist, 'artist_id'),
    tracks: hasMany(() => Track, 'album_id', { order: 'name' }),
    tags: manyMany(() => Tag, 'album_tag(album_id, tag_id)', { order: 'label' }),
  };
}

export class Track extends Flex {
  static table = 'track';
  static relations = { album: belongsTo(() => Album, 'album_id') };
}

export class Tag extends Flex {
  static table = 'tag';
  static relations = { albums: manyMany(() => Album, 'album_tag(tag_id, album_id)', { order: 'title' }) };
}

/** Ann has three albums, Bob one, and Cyd none. */
export async function saveMusic(repo) {
  const [rock, jazz] = ['rock', 'jazz'].map((label) => Tag.build({ label }));
  const artists = [
    Artist.build({
      name: 'Ann',
      since: 1990,
      profile: { bio: 'sings' },
      awards: [{ prize: 'gold' }, { prize: 'silver' }],
      albums: [
        { title: 'C', year: 1990, tags: [rock], tracks: [{ name: 'c1', seconds: 10 }] },
        {
          title: 'A',
          year: 2000,
          tags: [rock, jazz],
          tracks: [
            { name: 'a2', seconds: 20 },
            { name: 'a1', seconds: 35 },
          ],
        },
        { title: 'B', year: 2010 },
      ],
    }),
    Artist.build({
      name: 'Bob',
      since: 1980,
      albums: [{ title: 'D', year: 2005, tags: [jazz], tracks: [{ name: 'd1', seconds: 5 }] }],
    }),
    Artist.build({ name: 'Cyd', since: 2020 }),
  ];
  await repo.saveCollection(artists);
  return artists;
}
