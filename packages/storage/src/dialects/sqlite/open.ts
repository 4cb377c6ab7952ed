import { accessSync, closeSync, constants, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ConnectionError } from '../../errors';
import { called, type BetterModule, type NodeDatabase, type NodeModule } from './drivers';

/** Connections to files that cannot be written. */
export const unwritable = new WeakSet<object>();

export async function openSqlite(
  driver: string,
  module: unknown,
  { filename = '', options }: { filename?: string; options?: object },
  readOnly: boolean,
): Promise<object> {
  const inMemory = filename === '' || filename === ':memory:';
  const exists = !inMemory && existsSync(filename);
  if (!inMemory && !exists && readOnly) throw new ConnectionError('the file does not exist.');
  if (!inMemory && !existsSync(dirname(filename))) throw new ConnectionError('its folder does not exist.');
  if (exists && statSync(filename).isDirectory()) throw new ConnectionError('it is a folder.');
  const locked = exists && !(canWrite(filename) && canWrite(dirname(filename)));
  const hasLog = exists && existsSync(`${filename}-wal`);
  // A reader that opens read-only cannot remove the WAL files that it makes, and one that opens for writing would
  // fold an existing log into the file. So `readOnly` opens for writing when there is no log, under `query_only`.
  const open = driver === 'sqlite3' ? openNodeSqlite : openBetterSqlite;
  const access =
    locked && !hasLog && usesWal(filename) ? 'snapshot' : locked || (readOnly && hasLog) ? 'read' : 'write';
  const connection = await open(module, filename, access, options);
  if (locked) unwritable.add(connection);
  return connection;
}

/** `snapshot` is for a WAL database where SQLite cannot make the files that even reading it needs. */
type Access = 'write' | 'read' | 'snapshot';

async function openBetterSqlite(module: unknown, filename: string, access: Access, options?: object): Promise<object> {
  const Database = module as BetterModule;
  if (access !== 'snapshot') return new Database(filename, { readonly: access === 'read', ...options });
  // This driver takes no `immutable` URI. Bytes 18 and 19 of the copy say that it needs no log.
  return new Database(readFileSync(filename).fill(1, 18, 20), { ...options, readonly: true });
}

async function openNodeSqlite(module: unknown, filename: string, access: Access): Promise<object> {
  const driver = module as NodeModule;
  const flags =
    access === 'write' ? driver.OPEN_READWRITE | driver.OPEN_CREATE : driver.OPEN_READONLY | driver.OPEN_URI;
  const source = access === 'snapshot' ? `${pathToFileURL(filename).href}?immutable=1` : filename;
  let database: NodeDatabase | undefined;
  await called((done) => (database = new driver.Database(source, flags | driver.OPEN_FULLMUTEX, done)));
  return database as NodeDatabase;
}

function canWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function usesWal(filename: string): boolean {
  const header = Buffer.alloc(20);
  const file = openSync(filename, 'r');
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  return header[18] === 2;
}
