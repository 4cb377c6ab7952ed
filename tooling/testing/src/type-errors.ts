import { spawnSync } from 'node:child_process';

const FLAGS =
  '--ignoreConfig --noEmit --strict --noImplicitOverride --skipLibCheck --target es2023 --module node20 --types node';

/** What the compiler says of these files under `strict`: an empty string when they compile. */
export function typeErrors(files: readonly string[]): string {
  const compiler = require.resolve('typescript/bin/tsc');
  const { status, stdout, stderr } = spawnSync(process.execPath, [compiler, ...FLAGS.split(' '), ...files], {
    encoding: 'utf8',
  });
  return status === 0 ? '' : `tsc ended with ${status}\n${stdout}${stderr}`;
}
