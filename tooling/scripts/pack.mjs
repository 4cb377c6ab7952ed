// Writes a tarball of each package into the given folder, or where the user stands, and prints their paths.
import { resolve } from 'node:path';
import { pack } from './tarballs.mjs';
import { ensureBuilt } from './workspace.mjs';

ensureBuilt();
const destination = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? '.');
console.log(Object.values(pack(destination)).join('\n'));
