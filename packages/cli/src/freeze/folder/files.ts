import { createHash, randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { FreezeError, messageOf } from '../../errors';

/** One file to write, or to remove when it has no `text`. Its path is within the folder, with `/`. */
export interface FileChange {
  path: string;
  text?: string;
}

/** Git and editors on Windows change these without anyone editing the file. */
const normalize = (text: string): string => text.replace(/^\ufeff/, '').replaceAll('\r\n', '\n');

export const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');

/** The folder that `--out` names. */
export class Folder {
  constructor(private readonly root: string) {}

  locate(path: string): string {
    return join(this.root, path);
  }

  read(path: string): Promise<string | undefined> {
    return this.#ifPresent(path, async (file) => normalize(await readFile(file, 'utf8')));
  }

  async list(path: string): Promise<string[]> {
    return ((await this.#ifPresent(path, (folder) => readdir(folder))) ?? []).sort();
  }

  /** Writes every file aside before it puts any in place, in order, so that a full disk changes nothing. */
  async apply(changes: readonly FileChange[]): Promise<void> {
    const ending = `.${randomBytes(4).toString('hex')}.tmp`;
    const files = changes.map(({ path, text }) => ({ file: this.locate(path), text }));
    try {
      for (const { file, text } of files) {
        if (text === undefined) continue;
        await mkdir(dirname(file), { recursive: true });
        await writeFile(file + ending, text, { flush: true });
      }
      for (const { file, text } of files) await (text === undefined ? rm(file) : rename(file + ending, file));
    } catch (cause) {
      await Promise.allSettled(files.map(({ file }) => rm(file + ending)));
      throw new FreezeError('FREEZE_FOLDER', `Cannot write to ${this.root}: ${messageOf(cause)}`, { cause });
    }
  }

  async #ifPresent<T>(path: string, read: (file: string) => Promise<T>): Promise<T | undefined> {
    try {
      return await read(this.locate(path));
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === 'ENOENT') return undefined;
      const advice = code === 'ENOTDIR' ? ' Give a folder to --out.' : '';
      throw new FreezeError('FREEZE_FOLDER', `Cannot read ${this.locate(path)}: ${messageOf(cause)}.${advice}`, {
        cause,
      });
    }
  }
}
