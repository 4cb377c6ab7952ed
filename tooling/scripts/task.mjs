import { ensureBuilt, ensureInstalled, pnpm } from './workspace.mjs';

const [task, ...args] = process.argv.slice(2);
const exec = (...command) => pnpm(['exec', ...command]);

ensureInstalled();
if (task === 'lint') {
  // Rules that need types read each package's dependencies from their builds.
  ensureBuilt();
  exec('eslint', '--max-warnings=0', '.', ...args);
  exec('prettier', '--check', '--log-level=warn', '.');
} else if (task === 'format') {
  exec('prettier', '--write', '--log-level=warn', '.');
} else if (task === 'changeset') {
  exec('changeset', ...args);
} else {
  exec('turbo', 'run', task, '--concurrency=100%', '--continue=dependencies-successful', ...args);
}
