import { lstatSync, rmSync, unlinkSync, type Stats } from 'node:fs';
import { unlink } from 'node:fs/promises';
import { keyFileOf } from './layout';
import { ifMissing } from './small-files';
import { inTurn } from './turns';

/** Freeing the blocks of a larger file takes long enough to leave to the thread pool. */
const SMALL_FILE_BYTES = 1024 * 1024;

/** Removes an entry and its key file, if `isMeant` knows the file that is there now. True when it did. */
export async function removeEntry(path: string, isMeant: (file: Stats) => boolean): Promise<boolean> {
  try {
    return await inTurn(() => {
      const file = lstatSync(path);
      if (!file.isFile() || !isMeant(file)) return false;
      const keyFile = keyFileOf(path);
      if (keyFile) rmSync(keyFile, { force: true });
      if (file.size > SMALL_FILE_BYTES) return unlink(path).then(() => true);
      unlinkSync(path);
      return true;
    });
  } catch (error) {
    return ifMissing(error) ?? false;
  }
}
