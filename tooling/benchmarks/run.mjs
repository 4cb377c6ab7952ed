// `npm run bench` runs every benchmark; `npm run bench -- NAME [ARGUMENT…]` runs one. A missed target fails the run.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ensureToolsInstalled, pnpm } from '../scripts/workspace.mjs';

const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => file.slice(0, -4));
const [chosen, ...args] = process.argv.slice(2);
if (chosen !== undefined && !names.includes(chosen)) {
  console.error(`There is no benchmark "${chosen}". There are: ${names.join(', ')}.`);
  process.exit(2);
}

ensureToolsInstalled('tooling/benchmarks/peers');
pnpm(['exec', 'turbo', 'run', 'build', '--filter=@medusa/testing', '--output-logs=errors-only'], {
  stdio: ['ignore', 2, 2],
});

const failed = (chosen ? [chosen] : names).filter((name) => {
  console.log(`\n## ${name}\n`);
  return (
    spawnSync(process.execPath, [join(import.meta.dirname, `${name}.mjs`), ...args], { stdio: 'inherit' }).status !== 0
  );
});
console.log(failed.length === 0 ? '\nEvery target holds.' : `\nMissed or failed: ${failed.join(', ')}.`);
process.exitCode = failed.length === 0 ? 0 : 1;
