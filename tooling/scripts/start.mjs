import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ensureBuilt, root } from './workspace.mjs';

ensureBuilt();
// npm runs scripts in the project's root, but paths are relative to where the user stands.
process.chdir(process.env.INIT_CWD ?? process.cwd());
createRequire(import.meta.url)(join(root, 'packages', 'cli', 'bin', 'medusa.js'));
