import { connect, Flex, FlexRepository, hasMany } from '@medusa/flex-model';

export class Track extends Flex {}
export class NewTrack extends Flex {}
export class Album extends Flex {
  static relations = { tracks: hasMany(() => Track, 'album_id') };
}
export class Artist extends Flex {
  static relations = { albums: hasMany(() => Album, 'artist_id') };
}

export async function open({ url, options }) {
  const repo = new FlexRepository(await connect(url, options), { frozen: false });
  return {
    find: (id) => repo.findByPk(Track, id),
    all: () => repo.find(Track),
    graph: () => repo.find(Artist, { with: 'albums.tracks' }),
    albumsOf: (artist) => artist.albums().fetch(),
    tracksOf: (album) => album.tracks().fetch(),
    async insert(rows) {
      const models = rows.map((row) => NewTrack.build(row));
      await repo.saveCollection(models);
      return models.map(({ id }) => id);
    },
    close: () => repo.storage.close(),
  };
}
