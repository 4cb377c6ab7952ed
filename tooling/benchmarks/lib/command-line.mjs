import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';

export const MEDUSA = join(
  dirname(createRequire(import.meta.url).resolve('@medusa/cli/package.json')),
  'bin/medusa.js',
);

export const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs Node.js to its end, and gives the time it took and what it printed. */
export function timeNode(args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const ms = performance.now() - start;
  assert.equal(status, 0, stderr);
  return { ms, stdout, stderr };
}

/** A folder that goes when this process ends. */
export function workFolder() {
  const path = mkdtempSync(join(tmpdir(), 'medusa-benchmark-'));
  process.on('exit', () => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** Checks that a database holds all the orders, then removes it. */
export function checkOrders(path, count, quantities) {
  const database = new Database(path);
  const found = database.prepare('select count(*), sum(quantity) from orders').raw().get();
  database.close();
  rmSync(path);
  assert.deepEqual(found, [count, quantities]);
}
