import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = resolve(fileURLToPath(import.meta.url), '..', '..', '..');

const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** For set-up steps, so that standard output holds only what the user asked for. */
const TO_STDERR = ['ignore', 2, 2];

/** Runs a program to its end. When it fails, this process ends with the same code. */
export function runOrExit(command, args, { cwd = root, env, stdio = 'inherit' } = {}) {
  // On Windows npm and npx are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && command !== process.execPath;
  const words = shell ? args.map((word) => `"${word}"`) : args;
  const { status, error } = spawnSync(command, words, { cwd, env: { ...process.env, ...env }, stdio, shell });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs the pnpm that started this script, or else the pinned one through npx, as a fresh machine has only npm. */
export function pnpm(args, options) {
  const starter = process.env.npm_execpath ?? '';
  const [command, ...first] = /\bpnpm\.c?js$/.test(starter)
    ? [process.execPath, starter]
    : ['npx', '--yes', '--prefer-offline', packageManager];
  const env = { npm_config_loglevel: 'warn', TURBO_TELEMETRY_DISABLED: '1' };
  runOrExit(command, [...first, ...args], { ...options, env });
}

const foldersIn = (parent) => readdirSync(join(root, parent)).map((name) => join(parent, name));

function filesUnder(path) {
  if (!existsSync(join(root, path))) return [];
  const stats = statSync(join(root, path));
  return stats.isDirectory() ? foldersIn(path).flatMap(filesUnder) : [`${path}:${stats.size}:${stats.mtimeMs}`];
}

/** Runs `step` unless the watched files are as it last left them. */
function whenChanged(folder, name, watched, step) {
  const stamp = join(root, folder, 'node_modules', '.cache', 'medusa', name);
  const fingerprint = () => createHash('sha256').update(watched.flatMap(filesUnder).join('\n')).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint()) return;
  step();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, fingerprint());
}

function install(folder, notice) {
  const watched = ['pnpm-lock.yaml', 'pnpm-workspace.yaml', 'package.json'].map((name) => join(folder, name));
  whenChanged(folder, 'installed', watched, () => {
    console.error(notice);
    const options = { cwd: join(root, folder), stdio: TO_STDERR };
    pnpm(['install', '--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'], options);
  });
}

export function ensureInstalled() {
  install('.', 'Installing dependencies. Where the SQLite drivers must be compiled, this takes a few minutes, once.');
}

/** Installs a folder that has a lockfile of its own, to keep heavy tools out of the main install. */
export function ensureToolsInstalled(folder) {
  install(folder, `Installing the tools in ${folder}.`);
}

export function ensureBuilt() {
  ensureInstalled();
  const parts = ['src', 'web', 'package.json', 'tsconfig.json', 'dist/index.js'];
  const sources = foldersIn('packages').flatMap((folder) => parts.map((part) => join(folder, part)));
  whenChanged('.', 'built', ['pnpm-lock.yaml', 'tooling/tsconfig/base.json', ...sources], () => {
    pnpm(['exec', 'turbo', 'run', 'build', '--filter=./packages/*', '--output-logs=errors-only'], { stdio: TO_STDERR });
  });
}
