import { ActiveRecord, hasMany } from '@medusa/active-record';
import { connect } from '@medusa/storage';

class Track extends ActiveRecord {
  static table = 'track';
}
class NewTrack extends ActiveRecord {
  static table = 'new_track';
}
class Album extends ActiveRecord {
  static table = 'album';
  static relations = { tracks: hasMany(() => Track, 'album_id') };
}
class Artist extends ActiveRecord {
  static table = 'artist';
  static relations = { albums: hasMany(() => Album, 'artist_id') };
}

export async function open({ url, options }) {
  const storage = await connect(url, options);
  return {
    find: (id) => Track.findByPk(id),
    all: () => Track.findAll(),
    graph: () => Artist.with('albums.tracks').findAll(),
    async insert(rows) {
      const records = rows.map((row) => Object.assign(new NewTrack(), row));
      await NewTrack.saveAll(records);
      return records.map(({ id }) => id);
    },
    close: () => storage.close(),
  };
}
