import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readManifest } from '../../scripts/packages.mjs';
import { scratchFolder } from '../../scripts/scratch.mjs';
import { root } from '../../scripts/workspace.mjs';
import { run } from './processes.mjs';

/** An empty project outside the checkout, which gets `@medusa/*` from `registry` and all else as npm is set up to. */
export function createProject(registry) {
  const project = scratchFolder();
  writeFileSync(join(project, 'package.json'), JSON.stringify({ name: 'application', private: true }));
  writeFileSync(join(project, '.npmrc'), `@medusa:registry=${registry.url}\naudit=false\nfund=false\n`);
  return project;
}

const NATIVE_MODULES = ['sqlite3', 'better-sqlite3'];

/** The folder in which each `name@version` was compiled. */
const compiled = new Map();

async function provideBinary(project, name) {
  const folder = join(project, 'node_modules', name);
  if (!existsSync(folder)) return;
  const id = `${name}@${readManifest(folder).version}`;
  const donor = compiled.get(id) ?? join(root, 'node_modules', '.pnpm', id, 'node_modules', name);
  const release = join('build', 'Release');
  if (existsSync(join(donor, release))) {
    const binaries = readdirSync(join(donor, release)).filter((file) => file.endsWith('.node'));
    for (const file of binaries) cpSync(join(donor, release, file), join(folder, release, file));
  } else {
    await run('npm', ['rebuild', name], { cwd: project });
    compiled.set(id, folder);
  }
}

/**
 * `npm install`, except that a SQLite driver is compiled only if this very version has not been yet: compiling takes
 * minutes. check-git-install.mjs makes one install with nothing spared.
 */
export async function install(project, specs) {
  await run('npm', ['install', '--ignore-scripts', ...specs], { cwd: project });
  for (const name of NATIVE_MODULES) await provideBinary(project, name);
}

/** Runs `source` as the file `name` of a project, in an empty folder, and gives what it prints. */
export function runIn(project, name, source) {
  writeFileSync(join(project, name), source);
  return run(process.execPath, [join(project, name)], { cwd: scratchFolder(), seconds: 120 });
}
