import { randomBytes } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { diskFailure, type Disk } from '../disks/disk';
import { STAGING_FOLDER } from '../disks/folder-disk';
import { codeOf } from '../errors';
import { checkFormat } from './prepare';
import { FORMAT } from './tables';

export const FORMAT_FILE = '.medusa-media';

async function readFormat(disk: Disk): Promise<string | undefined> {
  try {
    return (await text(await disk.read(FORMAT_FILE))).trim();
  } catch (error) {
    if (codeOf(error) === 'MEDIA_FILE_MISSING') return undefined;
    throw codeOf(error) === 'MEDIA_DISK_FAILED' ? error : diskFailure(disk, `read ${FORMAT_FILE}`, error);
  }
}

/** Names the files of one library. A name is never given twice, which is what makes deleting a file safe. */
export class Layout {
  constructor(
    private readonly disk: Disk,
    private readonly libraryId: string | undefined,
    private isMarked: boolean,
  ) {}

  /** Refuses a folder of a newer format, and says whether the folder states its format yet. */
  static async check(disk: Disk): Promise<boolean> {
    const format = await readFormat(disk);
    if (format !== undefined) checkFormat(`The media folder ${disk.location}`, format);
    return format !== undefined;
  }

  newStagingPath(): string {
    return join(this.disk.stagingFolder, `${this.newName()}.upload`);
  }

  async newKey(): Promise<string> {
    if (!this.isMarked) await this.mark();
    const name = this.newName();
    return `files/${name.slice(-2)}/${name}`;
  }

  /** Whether this library wrote the file, and not a person, Phundament, or a library in another database. */
  owns(key: string): boolean {
    const [, folder, id] = /^(files\/[\da-f]{2}|[^/]+)\/([\da-f]{8})-[\da-f]{24}(?:\.upload)?$/.exec(key) ?? [];
    return id !== undefined && id === this.libraryId && (folder === STAGING_FOLDER || folder!.startsWith('files/'));
  }

  private newName(): string {
    return `${this.libraryId}-${randomBytes(12).toString('hex')}`;
  }

  private async mark(): Promise<void> {
    const path = this.newStagingPath();
    try {
      await writeFile(path, `${FORMAT}\n`, { flag: 'wx' });
      await this.disk.put(FORMAT_FILE, path);
      this.isMarked = true;
    } catch (error) {
      throw codeOf(error) === 'MEDIA_DISK_FAILED' ? error : diskFailure(this.disk, `store ${FORMAT_FILE}`, error);
    } finally {
      await rm(path, { force: true });
    }
  }
}
