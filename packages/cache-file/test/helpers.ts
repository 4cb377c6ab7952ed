import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { temporaryFolder } from '@medusa/testing';

export const md5 = (data) => createHash('md5').update(data).digest();

export const hasCode = (code) => expect.objectContaining({ code });

/** Every file below `root`, as sorted relative paths. */
export function filesUnder(root) {
  return readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .sort();
}

/** Gives a function that makes folders, which are removed after each test. */
export function useFolders() {
  const made = [];
  afterEach(() => made.splice(0).forEach((folder) => folder.remove()));
  return () => {
    made.push(temporaryFolder());
    return made.at(-1).path;
  };
}

/** Gives a function that moves `Date.now` on, until the test ends. */
export function useClock() {
  afterEach(() => jest.restoreAllMocks());
  return (seconds) => {
    const then = Date.now() + seconds * 1000;
    jest.spyOn(Date, 'now').mockReturnValue(then);
  };
}
