import { connect } from '@medusa/storage';
import { createDatabase, TARGETS } from '@medusa/testing';
import { chunks, makeCatalogue } from './data.mjs';

const TRACK = (table) => {
  table.increments('id');
  table.string('name', 200).notNullable();
  for (const name of ['album_id', 'media_type_id', 'genre_id']) table.integer(name);
  table.string('composer', 220);
  for (const name of ['milliseconds', 'bytes']) table.integer(name);
  table.double('unit_price');
};

/** A new database with plain tables, the same for every contender. Inserts go to `new_track`. */
export async function openCatalogue(driverName, scale = 1) {
  const database = await createDatabase(TARGETS.find(({ name }) => name === driverName));
  const storage = await connect(database.url, database.options);
  const { knex } = storage;
  await knex.schema.createTable('artist', (table) => {
    table.increments('id');
    table.string('name', 120);
  });
  await knex.schema.createTable('album', (table) => {
    table.increments('id');
    table.string('title', 160);
    table.integer('artist_id').index();
  });
  await knex.schema.createTable('track', TRACK).alterTable('track', (table) => table.index('album_id'));
  await knex.schema.createTable('new_track', TRACK);
  const { artists, albums, tracks } = makeCatalogue(scale);
  await storage.transaction(async () => {
    for (const [table, rows] of Object.entries({ artist: artists, album: albums, track: tracks })) {
      for (const chunk of chunks(rows, 500)) await knex(table).insert(chunk);
    }
  });
  await storage.query(database.dialect === 'mariadb' ? 'analyze table artist, album, track' : 'analyze');
  return {
    target: { driver: driverName, dialect: database.dialect, url: database.url, options: database.options, scale },
    /** The names of the inserted rows by id. The table is emptied. */
    async takeInserted() {
      const rows = await storage.query('select id, name from new_track');
      await storage.execute(database.dialect === 'sqlite' ? 'delete from new_track' : 'truncate table new_track');
      return new Map(rows.map(({ id, name }) => [id, name]));
    },
    async close() {
      await storage.close();
      await database.drop();
    },
  };
}
