import { stat } from 'node:fs/promises';
import { FileTooLargeError, SourceError, TypeNotAllowedError, type Media, type MediaLibrary } from '@medusa/media';
import { ImportError, InputError, messageOf } from '../errors';
import { escapeControls } from '../output/escape';
import { count } from '../output/words';
import type { Terminal } from '../terminal';
import { withLibrary, type LibraryOptions } from './library';

export interface AddOptions extends LibraryOptions {
  folder?: string;
}

async function isFolder(file: string): Promise<boolean> {
  try {
    return (await stat(file)).isDirectory();
  } catch (cause) {
    const isAbsent = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError({ file }, isAbsent ? 'there is no such file or folder.' : messageOf(cause), { cause });
  }
}

/** Follows titles such as `Trips/Rome` from the top level, and makes the folders that are missing. */
async function folderAt(library: MediaLibrary, path: string): Promise<number | null> {
  let id: number | null = null;
  let inside = await library.getFolderItems();
  for (const title of path.split('/').filter(Boolean)) {
    const found = inside.find(({ label }) => label === title);
    id = found?.id ?? (await library.createFolder(title, { parent: id })).id;
    inside = found?.items ?? [];
  }
  return id;
}

const isRefusal = (error: unknown): boolean =>
  [FileTooLargeError, TypeNotAllowedError, SourceError].some((kind) => error instanceof kind);

export async function addMedia(paths: readonly string[], options: AddOptions, terminal: Terminal): Promise<void> {
  // Before the database is made, so that a mistyped name changes nothing.
  const areFolders = await Promise.all(paths.map(isFolder));
  let [added, refused] = [0, 0];
  const refuse = (path: string, error: unknown): void => {
    refused++;
    terminal.notice(`Left out ${path}: ${messageOf(error)}`);
  };

  await withLibrary(options, terminal, {}, async (library) => {
    const folder = await folderAt(library, options.folder ?? '');
    const onFile = async (item: Media, path: string): Promise<void> => {
      added++;
      // When the reader has left, as `head` does, the other files are still to be added.
      await terminal.write(`${item.id}\t${item.mimeType}\t${escapeControls(path)}\n`).catch((error: unknown) => {
        if (!terminal.readerLeft) throw error;
      });
    };
    for (const [index, path] of paths.entries()) {
      try {
        if (!areFolders[index]) await onFile(await library.add(path, { folder }), path);
        else
          for (const each of (await library.importFolder(path, { parent: folder, onFile })).skipped)
            refuse(each.path, each.error);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        refuse(path, error);
      }
    }
  });
  if (refused > 0) throw new ImportError(`Added ${count(added, 'file')}, and left out ${refused}.`);
  terminal.notice(`Added ${count(added, 'file')}. To see them, run: medusa media serve`);
}
