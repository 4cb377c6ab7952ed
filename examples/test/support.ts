import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { createDatabase, SERVERS, startS3, TARGETS, temporaryFolder } from '@medusa/testing';
import { Redis } from 'ioredis';

export const example = (path: string) => join(__dirname, '..', path);

export const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="600" height="400"><circle r="300" fill="gold"/></svg>';

const cleanUps: (() => unknown)[] = [];
export const later = (cleanUp: () => unknown) => cleanUps.unshift(cleanUp);

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

export function scratch() {
  const folder = temporaryFolder();
  later(folder.remove);
  return folder.path;
}

export async function emptyDatabase(name: string) {
  const database = await createDatabase(TARGETS.find((target) => target.name === name)!);
  later(database.drop);
  return database.url;
}

/** The URLs of an empty PostgreSQL database, Redis prefix and bucket. */
export async function emptyServers() {
  const s3 = await startS3();
  later(s3.stop);
  const prefix = `medusa-test-${randomUUID()}`;
  later(async () => {
    const redis = new Redis(SERVERS.redis);
    for (const key of await redis.keys(`${prefix}*`)) await redis.del(key);
    redis.disconnect();
  });
  return {
    MEDUSA_DB: await emptyDatabase('postgres'),
    MEDUSA_CACHE: `${SERVERS.redis}?prefix=${prefix}`,
    MEDUSA_MEDIA: s3.url('board'),
  };
}

/** The caller's own settings must not point an example at real data. */
function environment(settings: object) {
  const { MEDUSA_DB: _db, MEDUSA_CACHE: _cache, MEDUSA_MEDIA: _media, ...rest } = process.env;
  return { ...rest, AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true', ...settings };
}

export function node(args: string[], cwd?: string, env = {}) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, args, { cwd, env: environment(env) }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** Starts an example's server on a free port, and waits for the address that it prints. */
export async function startServer(name: string, cwd: string, env = {}) {
  const child = spawn(process.execPath, [example(`${name}/server.mjs`)], {
    cwd,
    env: environment({ ...env, PORT: '0' }),
  });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const ended = once(child, 'close').then(([code]) => ({ code, stderr }));
  later(() => (child.kill('SIGKILL'), ended));
  const started = await Promise.race([once(child.stdout, 'data'), ended]);
  if (!Array.isArray(started)) throw new Error(`The ${name} did not start:\n${stderr}`);
  return {
    pid: child.pid,
    origin: String(started[0]).trim(),
    errors: () => stderr,
    stop: () => (child.kill('SIGTERM'), ended),
  };
}

/** Starts one process of the noticeboard. */
export async function startBoard(cwd: string, env = {}) {
  const { pid, origin, errors, stop } = await startServer('noticeboard', cwd, env);
  const request = (method: string, path: string, body?: string) => fetch(origin + path, { method, body });
  const succeed = async (method: string, path: string, body?: string) => {
    const response = await request(method, path, body);
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}:\n${errors()}`);
    return response;
  };
  return {
    pid,
    request,
    send: async (method: string, path: string, body?: string) =>
      JSON.parse(await (await succeed(method, path, body)).text()),
    download: async (path: string) => Buffer.from(await (await succeed('GET', path)).arrayBuffer()),
    stop,
  };
}
