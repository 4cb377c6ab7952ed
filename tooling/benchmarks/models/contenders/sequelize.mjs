import { loadPeer } from '../../peers/load.mjs';
import { addressOf } from './connection.mjs';

const { DataTypes, Sequelize } = loadPeer('sequelize');
const { DOUBLE, INTEGER, STRING } = DataTypes;

export async function open(target) {
  const options = { logging: false, define: { timestamps: false, freezeTableName: true } };
  const sequelize =
    target.dialect === 'sqlite'
      ? new Sequelize({ ...options, dialect: 'sqlite', storage: addressOf(target) })
      : new Sequelize(addressOf(target), options);
  const defineTrack = (name) =>
    sequelize.define(name, {
      ...{ name: STRING, album_id: INTEGER, media_type_id: INTEGER, genre_id: INTEGER, composer: STRING },
      ...{ milliseconds: INTEGER, bytes: INTEGER, unit_price: DOUBLE },
    });
  const [Track, NewTrack] = [defineTrack('track'), defineTrack('new_track')];
  const Album = sequelize.define('album', { title: STRING, artist_id: INTEGER });
  const Artist = sequelize.define('artist', { name: STRING });
  Artist.hasMany(Album, { foreignKey: 'artist_id', as: 'albums' });
  Album.hasMany(Track, { foreignKey: 'album_id', as: 'tracks' });
  const include = { association: 'albums', separate: true, include: { association: 'tracks', separate: true } };
  return {
    find: (id) => Track.findByPk(id),
    all: () => Track.findAll(),
    graph: () => Artist.findAll({ include }),
    insert: async (rows) => (await NewTrack.bulkCreate(rows)).map(({ id }) => id),
    close: () => sequelize.close(),
  };
}
