const connect = (...args) => `require('@medusa/storage').connect(...${JSON.stringify(args)})`;

/**
 * For each optional peer of a package, an expression that needs it. None should get as far as `host`, which is the
 * check's own server.
 */
export const peerUses = (host) => ({
  '@medusa/storage': {
    sqlite3: connect('sqlite:app.db', { driver: 'sqlite3' }),
    'better-sqlite3': connect('sqlite:app.db', { driver: 'better-sqlite3' }),
    pg: connect(`postgres://${host}/app`),
    mysql2: connect(`mariadb://${host}/app`),
  },
  '@medusa/cache-file': {
    '@medusa/storage': `new (require('@medusa/cache-file/sql').SqlCache)('sqlite:app.db').get('pages', 'home')`,
    ioredis: `new (require('@medusa/cache-file/redis').RedisCache)('redis://${host}').get('pages', 'home')`,
  },
  '@medusa/active-record': {
    '@medusa/cache-file': `${connect('sqlite:app.db')}.then(async (storage) => {
      await storage.execute('create table post (id integer primary key)');
      class Post extends require('@medusa/active-record').ActiveRecord {
        static table = 'post';
      }
      return Post.cache(60).findAll();
    })`,
  },
  '@medusa/media': {
    '@aws-sdk/client-s3': `require('@medusa/media').openMediaLibrary({
      storage: await ${connect('sqlite:app.db')},
      root: 's3://key:secret@bucket?region=local&endpoint=http://${host}',
    })`,
  },
});
