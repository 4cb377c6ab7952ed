import { loadPeer } from '../../peers/load.mjs';
import { chunks } from '../data.mjs';
import { addressOf, idsFrom } from './connection.mjs';

const { Model } = loadPeer('objection');

const children = (modelClass, from, to) => ({ relation: Model.HasManyRelation, modelClass, join: { from, to } });

class Track extends Model {
  static tableName = 'track';
}
class NewTrack extends Model {
  static tableName = 'new_track';
}
class Album extends Model {
  static tableName = 'album';
  static relationMappings = { tracks: children(Track, 'album.id', 'track.album_id') };
}
class Artist extends Model {
  static tableName = 'artist';
  static relationMappings = { albums: children(Album, 'artist.id', 'album.artist_id') };
}

/** Objection inserts many models at once on PostgreSQL only. Elsewhere knex's builder is the quickest way. */
async function insertChunk(dialect, trx, rows) {
  if (dialect === 'mariadb') return idsFrom((await trx(NewTrack.tableName).insert(rows))[0], rows);
  const builder = dialect === 'postgres' ? NewTrack.query(trx) : trx(NewTrack.tableName);
  return (await builder.insert(rows).returning('id')).map(({ id }) => id);
}

export async function open(target) {
  const { dialect, driver } = target;
  const knex = loadPeer('knex')({
    client: { postgres: 'pg', mariadb: 'mysql2' }[dialect] ?? driver,
    connection: dialect === 'sqlite' ? { filename: addressOf(target) } : addressOf(target),
    useNullAsDefault: true,
  });
  Model.knex(knex);
  return {
    find: (id) => Track.query().findById(id),
    all: () => Track.query(),
    graph: () => Artist.query().withGraphFetched('albums.tracks'),
    insert: (rows) =>
      knex.transaction(async (trx) => {
        const ids = [];
        for (const chunk of chunks(rows, 500)) ids.push(...(await insertChunk(dialect, trx, chunk)));
        return ids;
      }),
    close: () => knex.destroy(),
  };
}
