import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** For set-up steps, so that standard output holds only what the user asked for. */
const TO_STDERR = ['ignore', 2, 2];

/** Runs the pinned pnpm through npx, as a fresh machine has only npm. Ends this process when it fails. */
export function pnpm(args, { stdio = 'inherit', cwd = root } = {}) {
  const env = { ...process.env, npm_config_loglevel: 'warn', TURBO_TELEMETRY_DISABLED: '1' };
  const command = ['--yes', '--prefer-offline', packageManager, ...args];
  const { status, error } = spawnSync('npx', command, { cwd, env, stdio, shell: process.platform === 'win32' });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

const foldersIn = (parent) => readdirSync(join(root, parent)).map((name) => join(parent, name));

function filesUnder(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats) return [];
  return stats.isDirectory() ? foldersIn(path).flatMap(filesUnder) : [`${path}:${stats.size}:${stats.mtimeMs}`];
}

/** Runs `step` unless the watched files are as it last left them. */
function whenChanged(name, watched, step) {
  const stamp = join(root, 'node_modules', '.cache', 'medusa', name);
  const fingerprint = () => createHash('sha256').update(watched.flatMap(filesUnder).join('\n')).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint()) return;
  step();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, fingerprint());
}

export function ensureInstalled() {
  whenChanged('installed', ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], () => {
    console.error(
      'Installing dependencies. Where the SQLite drivers must be compiled, this takes a few minutes, once.',
    );
    pnpm(['install', '--frozen-lockfile', '--config.confirmModulesPurge=false'], { stdio: TO_STDERR });
  });
}

export function ensureBuilt() {
  ensureInstalled();
  const parts = ['src', 'web', 'package.json', 'tsconfig.json', 'dist/index.js'];
  const sources = foldersIn('packages').flatMap((folder) => parts.map((part) => join(folder, part)));
  whenChanged('built', ['pnpm-lock.yaml', 'tooling/tsconfig/base.json', ...sources], () => {
    pnpm(['exec', 'turbo', 'run', 'build', '--filter=./packages/*', '--output-logs=errors-only'], { stdio: TO_STDERR });
  });
}
