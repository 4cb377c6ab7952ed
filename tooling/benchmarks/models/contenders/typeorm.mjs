import { loadPeer } from '../../peers/load.mjs';
import { chunks } from '../data.mjs';
import { addressOf } from './connection.mjs';

const { DataSource, EntitySchema } = loadPeer('typeorm');

const id = { type: 'int', primary: true, generated: true };
const [integer, text] = [{ type: 'int' }, { type: 'varchar', nullable: true }];
const TRACK = {
  ...{ id, name: text, album_id: integer, media_type_id: integer, genre_id: integer, composer: text },
  ...{ milliseconds: integer, bytes: integer, unit_price: { type: 'double precision' } },
};

const parent = (target, name) => ({ type: 'many-to-one', target, joinColumn: { name } });
const children = (target, inverseSide) => ({ type: 'one-to-many', target, inverseSide });

const entities = [
  { name: 'artist', columns: { id, name: text }, relations: { albums: children('album', 'artist') } },
  {
    name: 'album',
    columns: { id, title: text, artist_id: integer },
    relations: { artist: parent('artist', 'artist_id'), tracks: children('track', 'album') },
  },
  { name: 'track', columns: TRACK, relations: { album: parent('album', 'album_id') } },
  { name: 'new_track', columns: TRACK },
].map((entity) => new EntitySchema(entity));

export async function open(target) {
  const address = target.dialect === 'sqlite' ? { database: addressOf(target) } : { url: addressOf(target) };
  const source = await new DataSource({ type: target.driver, ...address, entities }).initialize();
  const [artists, tracks] = [source.getRepository('artist'), source.getRepository('track')];
  return {
    find: (key) => tracks.findOneBy({ id: key }),
    all: () => tracks.find(),
    graph: () => artists.find({ relations: { albums: { tracks: true } } }),
    insert: (rows) =>
      source.transaction(async (manager) => {
        const ids = [];
        for (const chunk of chunks(rows, 500)) {
          ids.push(...(await manager.insert('new_track', chunk)).identifiers.map((key) => key.id));
        }
        return ids;
      }),
    close: () => source.destroy(),
  };
}
