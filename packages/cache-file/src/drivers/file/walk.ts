import type { Dirent } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { sep } from 'node:path';
import { isShortName } from '../../entries/names';
import { isScope } from '../../entries/scopes';
import { SUB_FOLDER } from './layout';
import { ifMissing } from './small-files';

export interface Folder {
  path: string;
  scope: string;
  /** The names of its sub-directories so far, joined. Undefined above the level of a class, where no entry lives. */
  prefix: string | undefined;
  /** Regular files alone. */
  files: string[];
}

const DEEPEST = 8;

// A folder is read whole and closed, so a walk holds one descriptor at a time.
const list = async (path: string): Promise<Dirent[]> =>
  (await readdir(path, { withFileTypes: true }).catch(ifMissing)) ?? [];

const foldersIn = (children: Dirent[], isOwn: (name: string) => boolean): string[] =>
  children.filter((child) => child.isDirectory() && isOwn(child.name)).map(({ name }) => name);

const filesIn = (children: Dirent[]): string[] => children.filter((child) => child.isFile()).map(({ name }) => name);

/** The folder of one class and its sub-directories, whatever `sub-level` made them, innermost first. */
export async function* walkClass(path: string, scope: string, prefix = '', depth = 0): AsyncGenerator<Folder> {
  const children = await list(path);
  for (const name of foldersIn(children, (name) => depth < DEEPEST && SUB_FOLDER.test(name))) {
    yield* walkClass(path + sep + name, scope, prefix + name, depth + 1);
  }
  yield { path, scope, prefix, files: filesIn(children) };
}

/** Every folder that the cache could have made, innermost first. Links are not followed. */
export async function* walkHome(home: string, group?: string): AsyncGenerator<Folder> {
  const children = await list(home);
  for (const scope of foldersIn(children, isScope)) {
    const path = home + sep + scope;
    for (const name of foldersIn(await list(path), (name) =>
      group === undefined ? isShortName(name) : name === group,
    )) {
      yield* walkClass(path + sep + name, scope);
    }
    yield { path, scope, prefix: undefined, files: [] };
  }
  yield { path: home, scope: '', prefix: undefined, files: filesIn(children) };
}
