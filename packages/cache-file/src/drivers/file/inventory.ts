import { existsSync, readFileSync } from 'node:fs';
import { lstat, rm, rmdir } from 'node:fs/promises';
import { basename, sep } from 'node:path';
import { sha256, unescapeText } from '../../entries/names';
import type { Listed } from '../../entries/store';
import { systemCode } from '../../errors';
import { EntryReader } from './entry-reader';
import { decodeHeader, HEADER_BYTES } from './header';
import {
  entryOfKeyFile,
  isEntryName,
  isSelfProving,
  KEY_FILE_NAME,
  keyFileOf,
  keyInName,
  prefixOf,
  TEMPORARY_NAME,
} from './layout';
import { ifMissing, readStart } from './small-files';
import { inTurn } from './turns';
import { walkHome, type Folder } from './walk';

/** A writer that has been silent for this long is taken for dead. */
const STALE_MILLISECONDS = 60 * 60 * 1000;
const CLOCK_SLACK_MILLISECONDS = 2000;

export interface ListedFile extends Listed {
  inode: number;
  changed: number;
}

/** The key in a key file, if the file is whole. */
function readKeyFile(path: string): string | undefined {
  try {
    const escaped = readFileSync(path);
    return `${sha256(escaped)}.key` === basename(path) ? unescapeText(escaped.toString()) : undefined;
  } catch (error) {
    return ifMissing(error);
  }
}

export function keyOf(path: string): string | undefined {
  const keyFile = keyFileOf(path);
  return keyFile ? readKeyFile(keyFile) : keyInName(basename(path));
}

/**
 * Describes a file if the cache wrote it. Anyone may give a file a hexadecimal name, so that is no proof. Proof is a
 * name that checks itself, a header that holds the file's own time or, for a cache that was copied, the checksum.
 */
async function inspect(folder: Folder, name: string): Promise<ListedFile | undefined> {
  if (folder.prefix === undefined || !prefixOf(name).startsWith(folder.prefix) || !isEntryName(name)) return undefined;
  const path = folder.path + sep + name;
  const start = await inTurn(() => readStart(path, 0, HEADER_BYTES));
  if (!start) return undefined;
  const head = decodeHeader(start.bytes, start.file);
  const isOwn =
    (head && Math.abs(head.modified - start.file.mtimeMs) <= CLOCK_SLACK_MILLISECONDS) ||
    isSelfProving(name) ||
    (head && (await (await EntryReader.open(path))?.verify()));
  if (!isOwn) return undefined;
  // Without a header it can never be read, so it counts as long expired.
  const { modified, ttl, size } = head ?? { modified: 0, ttl: 1, size: 0 };
  return { id: path, scope: folder.scope, modified, ttl, size, inode: start.file.ino, changed: start.file.mtimeMs };
}

export async function* entriesIn(folders: AsyncIterable<Folder>): AsyncGenerator<ListedFile> {
  for await (const folder of folders) {
    for (const name of folder.files) {
      const entry = await inspect(folder, name);
      if (entry) yield entry;
    }
  }
}

async function isLeftOver(path: string, name: string): Promise<boolean> {
  const isOrphan = (): boolean => !existsSync(entryOfKeyFile(path)) && readKeyFile(path) !== undefined;
  if (!TEMPORARY_NAME.test(name) && !(KEY_FILE_NAME.test(name) && (await inTurn(isOrphan)))) return false;
  const file = await lstat(path).catch(ifMissing);
  return file !== undefined && Date.now() - file.mtimeMs > STALE_MILLISECONDS;
}

/** Removes what dead writers left, and then empty folders. */
export async function sweep(home: string): Promise<void> {
  for await (const { path, files } of walkHome(home)) {
    let remaining = files.length;
    for (const name of files) {
      if (!(await isLeftOver(path + sep + name, name))) continue;
      await rm(path + sep + name, { force: true });
      remaining--;
    }
    if (remaining > 0 || path === home) continue;
    await rmdir(path).catch((error: unknown) => {
      if (!['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY'].includes(systemCode(error) ?? '')) throw error;
    });
  }
}
