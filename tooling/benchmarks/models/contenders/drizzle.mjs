import { loadPeer } from '../../peers/load.mjs';
import { chunks } from '../data.mjs';
import { addressOf, nest } from './connection.mjs';

const { eq, relations, sql } = loadPeer('drizzle-orm');

function columnsFor(dialect) {
  if (dialect === 'sqlite') {
    const { sqliteTable, integer, text, real } = loadPeer('drizzle-orm/sqlite-core');
    return { table: sqliteTable, key: () => integer().primaryKey({ autoIncrement: true }), integer, text, real };
  }
  if (dialect === 'postgres') {
    const { pgTable, serial, integer, text, doublePrecision } = loadPeer('drizzle-orm/pg-core');
    return { table: pgTable, key: () => serial().primaryKey(), integer, text, real: doublePrecision };
  }
  const { mysqlTable, int, text, double } = loadPeer('drizzle-orm/mysql-core');
  return { table: mysqlTable, key: () => int().autoincrement().primaryKey(), integer: int, text, real: double };
}

function schemaFor(dialect) {
  const { table, key, integer, text, real } = columnsFor(dialect);
  const trackTable = (name) =>
    table(name, {
      id: key(),
      name: text(),
      album_id: integer(),
      media_type_id: integer(),
      genre_id: integer(),
      composer: text(),
      milliseconds: integer(),
      bytes: integer(),
      unit_price: real(),
    });
  const artist = table('artist', { id: key(), name: text() });
  const album = table('album', { id: key(), title: text(), artist_id: integer() });
  const [track, newTrack] = [trackTable('track'), trackTable('new_track')];
  return {
    ...{ artist, album, track, newTrack },
    ofArtist: relations(artist, ({ many }) => ({ albums: many(album) })),
    ofAlbum: relations(album, ({ one, many }) => ({
      artist: one(artist, { fields: [album.artist_id], references: [artist.id] }),
      tracks: many(track),
    })),
    ofTrack: relations(track, ({ one }) => ({
      album: one(album, { fields: [track.album_id], references: [album.id] }),
    })),
  };
}

const ADAPTERS = { sqlite: 'better-sqlite3', postgres: 'node-postgres', mariadb: 'mysql2' };

/** `prepares`: each read is prepared by hand, once, and kept. */
export async function open(target, { prepares }) {
  const { dialect } = target;
  const schema = schemaFor(dialect);
  const { artist, album, track, newTrack } = schema;
  const db = loadPeer(`drizzle-orm/${ADAPTERS[dialect]}`).drizzle(addressOf(target), { schema, mode: 'default' });
  const isSynchronous = dialect === 'sqlite';

  const byKey = (id) => db.select().from(track).where(eq(track.id, id));
  const keptByKey = byKey(sql.placeholder('id')).prepare('by_key');
  const read = (name, build) => {
    const kept = prepares ? build().prepare(name) : undefined;
    return async () => (kept ? kept.execute() : build());
  };
  const [artists, albums, tracks] = [artist, album, track].map((table, at) =>
    read(`all_${at}`, () => db.select().from(table)),
  );
  const insertChunk = (tx, chunk) => {
    const insert = tx.insert(newTrack).values(chunk);
    return dialect === 'mariadb' ? insert.$returningId() : insert.returning({ id: newTrack.id });
  };
  const insertAll = isSynchronous
    ? (tx, rows) => chunks(rows, 1000).flatMap((chunk) => insertChunk(tx, chunk).all())
    : async (tx, rows) => {
        const inserted = [];
        for (const chunk of chunks(rows, 1000)) inserted.push(...(await insertChunk(tx, chunk)));
        return inserted;
      };

  return {
    isSynchronous,
    find: isSynchronous
      ? (id) => (prepares ? keptByKey.get({ id }) : byKey(id).get())
      : async (id) => (await (prepares ? keptByKey.execute({ id }) : byKey(id)))[0],
    all: tracks,
    // Its relational queries need lateral joins, which MariaDB lacks.
    graph:
      dialect === 'mariadb'
        ? async () =>
            nest(await artists(), 'albums', nest(await albums(), 'tracks', await tracks(), 'album_id'), 'artist_id')
        : read('graph', () => db.query.artist.findMany({ with: { albums: { with: { tracks: true } } } })),
    insert: async (rows) => (await db.transaction((tx) => insertAll(tx, rows))).map(({ id }) => id),
    close: async () => void (await (isSynchronous ? db.$client.close() : db.$client.end())),
  };
}
