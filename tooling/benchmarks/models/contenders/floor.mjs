// The bare drivers, with prepared statements and plain rows.
import { promisify } from 'node:util';
import { chunks, TRACK_FIELDS } from '../data.mjs';
import { addressOf, idsFrom, nest } from './connection.mjs';

const valuesOf = (row) => TRACK_FIELDS.map((name) => row[name]);

function insertSql(count, placeholder) {
  const row = (at) => `(${TRACK_FIELDS.map((_, index) => placeholder(at * TRACK_FIELDS.length + index + 1))})`;
  return `insert into new_track (${TRACK_FIELDS}) values ${Array.from({ length: count }, (_, at) => row(at))}`;
}

/** Keeps what `prepare` makes for each SQL text. */
function prepared(prepare) {
  const made = new Map();
  return (sql) => made.get(sql) ?? made.set(sql, prepare(sql, made.size)).get(sql);
}

/** better-sqlite3 gives arrays much faster than objects. */
const FROM_ARRAY = {
  artist: ([id, name]) => ({ id, name }),
  album: ([id, title, artist_id]) => ({ id, title, artist_id }),
  track: (row) => ({
    id: row[0],
    name: row[1],
    album_id: row[2],
    media_type_id: row[3],
    genre_id: row[4],
    composer: row[5],
    milliseconds: row[6],
    bytes: row[7],
    unit_price: row[8],
  }),
};

const DRIVERS = {
  async 'better-sqlite3'(address) {
    const database = new (await import('better-sqlite3')).default(address);
    const statement = prepared((sql) => database.prepare(sql));
    const insertOne = statement(insertSql(1, () => '?'));
    const byKey = statement('select * from track where id = ?').raw();
    return {
      isSynchronous: true,
      find: (id) => FROM_ARRAY.track(byKey.get(id)),
      read: (sql) => statement(sql).raw().all().map(FROM_ARRAY[sql.split(' ').at(-1)]),
      insert: database.transaction((rows) => rows.map((row) => insertOne.run(valuesOf(row)).lastInsertRowid)),
      close: () => void database.close(),
    };
  },
  async sqlite3(address) {
    const database = new (await import('sqlite3')).default.Database(address);
    const open = [];
    const statement = prepared((sql) => promisify(open[open.push(database.prepare(sql)) - 1].all.bind(open.at(-1))));
    return {
      read: (sql, values = []) => statement(sql)(values),
      insertChunk: async (sql, values) => (await statement(`${sql} returning id`)(values)).map(({ id }) => id),
      async close() {
        for (const it of open) await promisify(it.finalize.bind(it))();
        await promisify(database.close.bind(database))();
      },
    };
  },
  async postgres(address) {
    const client = await new (await import('pg')).default.Client(address).connect();
    const name = prepared((_sql, count) => `s${count}`);
    const read = async (text, values) => (await client.query({ name: name(text), text, values })).rows;
    return {
      placeholder: (number) => `$${number}`,
      read,
      insertChunk: async (sql, values) => (await read(`${sql} returning id`, values)).map(({ id }) => id),
      close: () => client.end(),
    };
  },
  async mariadb(address) {
    const connection = await (await import('mysql2/promise')).createConnection(address);
    const read = async (sql, values) => (await connection.execute(sql, values))[0];
    return {
      read,
      insertChunk: async (sql, values, rows) => idsFrom((await read(sql, values)).insertId, rows),
      close: () => connection.end(),
    };
  },
};

export async function open(target) {
  const { read, insertChunk, placeholder = () => '?', ...own } = await DRIVERS[target.driver](addressOf(target));
  const byKey = `select * from track where id = ${placeholder(1)}`;
  const sqlFor = prepared((count) => insertSql(count, placeholder));
  return {
    find: async (id) => (await read(byKey, [id]))[0],
    all: () => read('select * from track'),
    async graph() {
      const albums = nest(await read('select * from album'), 'tracks', await read('select * from track'), 'album_id');
      return nest(await read('select * from artist'), 'albums', albums, 'artist_id');
    },
    async insert(rows) {
      const ids = [];
      await read('begin');
      for (const chunk of chunks(rows, 500))
        ids.push(...(await insertChunk(sqlFor(chunk.length), chunk.flatMap(valuesOf), chunk)));
      await read('commit');
      return ids;
    },
    ...own,
  };
}
