// `npm install git+…` packs this repository as one package, which cannot depend on the packages inside it.
// So dist/ is given the `medusa` command with all that it needs, installed from their tarballs.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOfWorkspace, scratchFolder } from './scratch.mjs';
import { pack } from './tarballs.mjs';
import { root, runOrExit } from './workspace.mjs';

// npm sets this only for a package that it is fetching, so an install in a clone stops here.
if (!process.env.npm_package_resolved || !/\bnpm-cli\.js$/.test(process.env.npm_execpath ?? '')) process.exit(0);

// These describe the install that the user asked for, not the ones below.
for (const name of Object.keys(process.env)) {
  if (/^npm_(package_resolved|config_(global|location|dry_run|package_lock_only))$/.test(name))
    delete process.env[name];
}

// Building needs no native module, so the SQLite driver is compiled only once, further down.
const copy = copyOfWorkspace();
const build = ['tooling/scripts/task.mjs', 'build', '--filter=./packages/*'];
runOrExit(process.execPath, build, { cwd: copy, env: { npm_config_ignore_scripts: 'true' } });

// Without the overrides, npm would also look the packages up in a registry, where the names may be someone else's.
const project = scratchFolder();
const dependencies = Object.fromEntries(Object.entries(pack(copy, copy)).map(([name, file]) => [name, `file:${file}`]));
writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, dependencies, overrides: dependencies }));
runOrExit('npm', ['install', '--no-package-lock', '--no-audit', '--loglevel=warn'], { cwd: project });

// Copied, not moved: node-gyp leaves its result as a hard link, which npm drops from a tarball.
rmSync(join(root, 'dist'), { recursive: true, force: true });
cpSync(join(project, 'node_modules'), join(root, 'dist', 'node_modules'), { recursive: true });
