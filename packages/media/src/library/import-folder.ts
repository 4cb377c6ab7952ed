import type { Dirent } from 'node:fs';
import { readdir, realpath } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { describeValue, type MedusaError } from '@medusa/core-object';
import { codeOf, SourceError } from '../errors';
import type { Media } from '../models/media';
import { addFile, createFolder } from './changes';
import type { Context } from './context';
import { checkOptionNames, fitName, roomIn, type MediaRef } from './input';

export interface ImportOptions {
  /** Where the new folder goes. The default is the top level. */
  parent?: MediaRef | null;
  /** Called for each file as it is stored. */
  onFile?: (item: Media, path: string) => unknown;
}

export interface ImportResult {
  /** The new folder, named after the one on the disk. */
  folder: Media;
  files: Media[];
  /** What was too large, of a refused type, unreadable, or not a plain file. */
  skipped: { path: string; error: MedusaError }[];
}

const SKIPPED = ['MEDIA_FILE_TOO_LARGE', 'MEDIA_TYPE_NOT_ALLOWED', 'MEDIA_SOURCE_FAILED', 'MEDIA_FOLDER_TOO_DEEP'];
const CLUTTER = /^(?:\..*|Thumbs\.db|desktop\.ini|__MACOSX)$/is;

/** Whether an error is one file's own, so that the others can go on. */
export const isRefusal = (error: unknown): error is MedusaError => SKIPPED.includes(String(codeOf(error)));

async function childrenOf(context: Context, path: string): Promise<Dirent[]> {
  try {
    const root = await realpath(context.disk.location).catch(() => undefined);
    if ((await realpath(path)) === root) throw new Error("it is the library's own folder");
    const children = await readdir(path, { withFileTypes: true });
    return children.filter(({ name }) => !CLUTTER.test(name)).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw new SourceError(`the folder ${describeValue(path)}`, error);
  }
}

export async function importFolder(context: Context, start: string, options: ImportOptions): Promise<ImportResult> {
  checkOptionNames('importFolder', options, ['parent', 'onFile']);
  const files: Media[] = [];
  const skipped: ImportResult['skipped'] = [];

  async function importFile(path: string, child: Dirent, folder: Media): Promise<void> {
    // A link could lead out of the folder, and a pipe never ends.
    if (!child.isFile()) throw new SourceError(describeValue(path), new Error('it is a link or a special file'));
    const item = await addFile(context, path, { folder });
    files.push(item);
    await options.onFile?.(item, path);
  }

  async function walk(path: string, parent: ImportOptions['parent']): Promise<Media> {
    const children = await childrenOf(context, path);
    const folder = await createFolder(context, fitName(basename(resolve(path)), roomIn(context, 'title')), { parent });
    for (const child of children) {
      const childPath = join(path, child.name);
      await (child.isDirectory() ? walk(childPath, folder) : importFile(childPath, child, folder)).catch(
        (error: unknown) => {
          if (!isRefusal(error)) throw error;
          skipped.push({ path: childPath, error });
        },
      );
    }
    return folder;
  }

  return { folder: await walk(start, options.parent), files, skipped };
}
