// `node [options] script [arguments]` on built packages. A script beside a lockfile has its tools installed first.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ensureBuilt, ensureToolsInstalled, root, runOrExit } from './workspace.mjs';

const args = process.argv.slice(2);
const at = args.findIndex((word) => !word.startsWith('-'));
const folder = dirname(args[at]);

ensureBuilt();
if (existsSync(join(root, folder, 'pnpm-lock.yaml'))) ensureToolsInstalled(folder);
runOrExit(process.execPath, args.with(at, join(root, args[at])), { cwd: process.env.INIT_CWD });
