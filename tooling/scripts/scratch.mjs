import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { root } from './workspace.mjs';

const made = [];
process.on('exit', () => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** An empty folder outside the checkout, removed when this process ends. */
export function scratchFolder() {
  made.push(realpathSync(mkdtempSync(join(tmpdir(), 'medusa-'))));
  return made.at(-1);
}

const GENERATED = new Set(['.git', '.turbo', 'coverage', 'dist', 'node_modules']);

/** A scratch copy of the sources as they are now, with no history, install or build. */
export function copyOfWorkspace() {
  const copy = scratchFolder();
  cpSync(root, copy, { recursive: true, filter: (path) => path === root || !GENERATED.has(basename(path)) });
  return copy;
}
