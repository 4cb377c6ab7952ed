import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { createDatabase, SERVERS, startS3, temporaryFolder } from '@medusa/testing';
import { Redis } from 'ioredis';

/** Between them, the four databases meet every cache driver that processes can share, and both media disks. */
const COMPANIONS = {
  sqlite3: { cache: 'files', media: 'folder' },
  'better-sqlite3': { cache: 'SQL', media: 'folder' },
  postgres: { cache: 'Redis', media: 'S3' },
  mariadb: { cache: 'SQL', media: 'folder' },
};

const DEFAULT_PORTS = { 'postgres:': 5432, 'postgresql:': 5432, 'mariadb:': 3306, 'mysql:': 3306, 'redis:': 6379 };

/** A server that a proxy can stand in front of. `through(port)` is `url` by way of that proxy. */
function serverOf(url, address = url) {
  const { hostname, port, protocol, host } = new URL(address);
  return {
    host: hostname,
    port: Number(port) || DEFAULT_PORTS[protocol],
    through: (proxyPort) => url.replace(host, `127.0.0.1:${proxyPort}`),
  };
}

async function removeKeys(prefix) {
  const redis = new Redis(SERVERS.redis);
  try {
    for await (const keys of redis.scanStream({ match: `${prefix}*`, count: 1000 })) {
      if (keys.length > 0) await redis.del(keys);
    }
  } finally {
    redis.disconnect();
  }
}

/** An empty database, cache and media root, for one round. */
export async function createSite(target) {
  const { cache, media } = COMPANIONS[target.name];
  const database = await createDatabase(target);
  const folder = temporaryFolder();
  const s3 = media === 'S3' ? await startS3() : undefined;
  // Whatever a worker prints is a finding, and this notice is none.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const prefix = `medusa-soak-${randomUUID()}`;
  const caches = { files: join(folder.path, 'cache'), SQL: 'storage:db', Redis: `${SERVERS.redis}?prefix=${prefix}` };
  const urls = {
    database: database.url,
    driver: target.options.driver,
    cache: caches[cache],
    media: s3?.url('media') ?? join(folder.path, 'media'),
  };
  return {
    title: `${target.name} (cache: ${cache}, media: ${media})`,
    folder: folder.path,
    urls,
    servers: {
      ...(target.dialect !== 'sqlite' && { database: serverOf(urls.database) }),
      ...(cache === 'Redis' && { cache: serverOf(urls.cache) }),
      ...(s3 && { media: serverOf(urls.media, s3.options.endpoint) }),
    },
    async stop() {
      await s3?.stop();
      if (cache === 'Redis') await removeKeys(prefix);
    },
    async remove() {
      await database.drop();
      folder.remove();
    },
  };
}
