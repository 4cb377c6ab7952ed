import { mkdir, open, readdir, rename, stat, unlink } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { codeOf } from '../errors';
import { diskFailure, missingFile, toKey, type ByteRange, type Disk, type DiskEntry } from './disk';

export const STAGING_FOLDER = '.uploads';

const isAbsent = (error: unknown): boolean => codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';

async function flush(path: string, flags: string): Promise<void> {
  const handle = await open(path, flags);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function flushFolder(path: string): Promise<void> {
  try {
    await flush(path, 'r');
  } catch (error) {
    // Windows and some network file systems cannot flush a folder.
    if (!['EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP'].includes(String(codeOf(error)))) throw error;
  }
}

export class FolderDisk implements Disk {
  readonly location: string;
  /** Under the root, so that `put` is a rename. */
  readonly stagingFolder: string;
  readonly stagingMode = 0o666;

  constructor(root: string) {
    this.location = resolve(root);
    this.stagingFolder = join(this.location, STAGING_FOLDER);
  }

  async put(key: string, localFile: string): Promise<void> {
    const path = this.pathOf(key);
    try {
      await flush(localFile, 'r+');
      const firstMade = await mkdir(dirname(path), { recursive: true });
      await rename(localFile, path);
      const highestChanged = dirname(firstMade ?? path);
      for (let folder = dirname(path); ; folder = dirname(folder)) {
        await flushFolder(folder);
        if (folder === highestChanged || folder === this.location) break;
      }
    } catch (error) {
      throw diskFailure(this, `store ${key}`, error);
    }
  }

  async size(key: string): Promise<number | undefined> {
    return (await this.entry(toKey(key)))?.size;
  }

  async read(key: string, range?: ByteRange): Promise<Readable> {
    const path = this.pathOf(key);
    try {
      return (await open(path)).createReadStream(range);
    } catch (error) {
      throw isAbsent(error) ? missingFile(this, key, error) : diskFailure(this, `read ${key}`, error);
    }
  }

  async remove(key: string): Promise<void> {
    await unlink(this.pathOf(key)).catch((error: unknown) => {
      if (!isAbsent(error)) throw diskFailure(this, `remove ${key}`, error);
    });
  }

  async *list(prefix = ''): AsyncIterable<DiskEntry> {
    const children = await readdir(join(this.location, prefix), { withFileTypes: true }).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return [];
      throw diskFailure(this, `list ${prefix || 'the files'}`, error);
    });
    for (const child of children) {
      if (child.isDirectory()) {
        yield* this.list(`${prefix}${child.name}/`);
      } else {
        const entry = await this.entry(prefix + child.name);
        if (entry) yield entry;
      }
    }
  }

  close(): void {
    // A folder holds nothing open.
  }

  private pathOf(key: string): string {
    return join(this.location, toKey(key));
  }

  private async entry(key: string): Promise<DiskEntry | undefined> {
    try {
      const stats = await stat(join(this.location, key));
      return stats.isFile() ? { key, size: stats.size, modified: stats.mtime } : undefined;
    } catch (error) {
      if (isAbsent(error)) return undefined;
      throw diskFailure(this, `look for ${key}`, error);
    }
  }
}
