import { ensureBuilt, ensureInstalled, pnpm } from './workspace.mjs';

const [task, ...args] = process.argv.slice(2);

if (task === 'lint') {
  // Rules that need types read each package's dependencies from their builds.
  ensureBuilt();
  pnpm(['exec', 'eslint', '--max-warnings=0', '.', ...args]);
  pnpm(['exec', 'prettier', '--check', '--log-level=warn', '.']);
} else {
  ensureInstalled();
  pnpm(['exec', 'turbo', 'run', task, '--concurrency=100%', '--continue=dependencies-successful', ...args]);
}
