import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { root } from './workspace.mjs';

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The packages that are published, as `{ id: 'storage', name: '@medusa/storage', folder, manifest }`. */
export function publicPackages(workspace = root) {
  return readdirSync(join(workspace, 'packages'))
    .map((id) => ({ id, folder: join(workspace, 'packages', id) }))
    .filter(({ folder }) => existsSync(join(folder, 'package.json')))
    .map((found) => ({ ...found, manifest: readManifest(found.folder) }))
    .filter(({ manifest }) => !manifest.private)
    .map((found) => ({ ...found, name: found.manifest.name }));
}

/** What can be imported from a package, as `{ id: 'engine', specifier: '@medusa/storage/engine', types }`. */
export function entryPoints({ name, folder, manifest }) {
  return Object.entries(manifest.exports)
    .filter(([subpath]) => subpath !== './package.json')
    .map(([subpath, { types }]) => {
      if (!types) throw new Error(`${name} exports "${subpath}" without a "types" condition.`);
      const id = subpath === '.' ? 'index' : subpath.slice(2).replaceAll('/', '-');
      return { id, specifier: posix.join(name, subpath), types: join(folder, types) };
    });
}

/** The packages in the folders `ids`, or all of them when there are none. */
export function selectPackages(ids) {
  const all = publicPackages();
  const unknown = ids.find((id) => !all.some((found) => found.id === id));
  if (unknown) throw new Error(`There is no package "${unknown}". Choose from: ${all.map(({ id }) => id).join(', ')}.`);
  return ids.length === 0 ? all : all.filter(({ id }) => ids.includes(id));
}
