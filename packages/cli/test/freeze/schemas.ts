import { runSql, withStorage, type Database } from './support';

/** A music shop as another program would have made it: its own key names, native types and enforced keys. */
export const makeShop = (database: Database) =>
  runSql(
    database,
    'create table [Artist] ([ArtistId] integer primary key autoincrement not null, [Name] nvarchar(120) unique)',
    `create table [Album] ([AlbumId] integer primary key autoincrement not null, [Title] nvarchar(160) not null,
      [ArtistId] integer not null references [Artist] ([ArtistId]) on delete cascade)`,
    `create table [Track] ([TrackId] integer primary key, [Name] nvarchar(200) not null, [AlbumId] integer references [Album],
      [UnitPrice] numeric(10,2) not null default 0.99, [Released] date, [Rating] real, [Explicit] boolean not null default 0,
      [Added] datetime, [Cover] blob, [Notes] json)`,
    'create table [Playlist] ([PlaylistId] integer primary key, [Name] nvarchar(120))',
    `create table [PlaylistTrack] ([PlaylistId] integer not null references [Playlist], [TrackId] integer not null references [Track],
      primary key ([PlaylistId], [TrackId]))`,
    `create table [Employee] ([EmployeeId] integer primary key, [LastName] nvarchar(20) not null, [ReportsTo] integer references [Employee])`,
    'create index [IFK_AlbumArtistId] on [Album] ([ArtistId])',
  );

export const AWKWARD_TABLE = `2 "odd" */ it's \`a\\b\${c}?.`;

export const AWKWARD_COLUMNS = [
  ...[
    'two words',
    `it's "so"`,
    '*/ x /*',
    '2fa',
    '7',
    'a.b',
    'why?',
    'a, b',
    'back\\slash',
    'line\nbreak\u2028',
    '$',
    '%',
  ],
  ...['class', 'static', 'declare', 'default', 'get', 'select', 'constructor', '__proto__', 'prototype', 'then'],
  ...[
    'meta',
    'valid',
    'hash',
    'uuid',
    'toString',
    'attribute',
    'attributes',
    'related',
    'relations',
    'errors',
    'scenario',
  ],
  ...[
    'save',
    'table',
    'rules',
    'primaryKey',
    '_id',
    '_hidden',
    'first_name',
    'firstName',
    'First Name',
    'getClass',
    '名前',
    'größe',
  ],
];

export const AWKWARD_TABLES = [
  'Date',
  'Promise',
  'collection',
  'flex',
  'index',
  'class',
  'object',
  '名簿',
  '!',
  'user',
  'User s',
  'users',
];

const id = { name: 'id', kind: 'integer', autoIncrement: true };
const integer = (name: string) => ({ name, kind: 'integer' });
const text = (name: string) => ({ name, kind: 'text' });
const table = (name: string, columns: object[], primaryKey?: string[]) => ({
  type: 'createTable',
  table: name,
  columns,
  primaryKey,
});
const refer = (from: string, columns: string[], to: string, referenced = ['id']) => ({
  ...{ type: 'addIndex', table: from, columns },
  references: { table: to, columns: referenced },
});

/** Names that are hard to turn into code, and every shape of key. */
export const makeAwkward = (database: Database) =>
  withStorage(database, ({ schema }) =>
    schema.change([
      table(AWKWARD_TABLE, [id, ...AWKWARD_COLUMNS.map(text), integer('owner, (id)'), { name: 'unset', kind: 'null' }]),
      ...AWKWARD_TABLES.map((name) => table(name, [id, { name: 'at', kind: 'date' }])),
      refer(AWKWARD_TABLE, ['owner, (id)'], 'user'),

      table('message', [
        id,
        text('sender'),
        integer('sender_id'),
        integer('recipient_id'),
        integer('meta_id'),
        integer('t_id'),
      ]),
      refer('message', ['sender_id'], 'user'),
      refer('message', ['recipient_id'], 'user'),
      refer('message', ['meta_id'], 'Date'),
      refer('message', ['t_id'], 'collection'),

      table('category', [id, text('name'), integer('parent_id')]),
      refer('category', ['parent_id'], 'category'),
      table('profile', [integer('user_id'), text('bio')], ['user_id']),
      refer('profile', ['user_id'], 'user'),
      table('friend (of)', [integer('user_id'), integer('friend_id')], ['user_id', 'friend_id']),
      refer('friend (of)', ['user_id'], 'user'),
      refer('friend (of)', ['friend_id'], 'user'),

      table('shelf', [text('room'), integer('number'), text('label')], ['room', 'number']),
      { type: 'addIndex', table: 'shelf', columns: ['label'], unique: true },
      table('box', [id, integer('shelf_number'), text('shelf_room')]),
      refer('box', ['shelf_number', 'shelf_room'], 'shelf', ['number', 'room']),
      table('shelf_user', [integer('user_id'), integer('n'), text('r')], ['user_id', 'n', 'r']),
      refer('shelf_user', ['user_id'], 'user'),
      refer('shelf_user', ['n', 'r'], 'shelf', ['number', 'room']),
      table('visit', [text('note'), text('shelf_label')]),
      refer('visit', ['shelf_label'], 'shelf', ['label']),
    ]),
  );
