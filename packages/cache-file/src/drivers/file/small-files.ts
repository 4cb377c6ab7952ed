import { closeSync, fstatSync, openSync, readSync, renameSync, rmSync, writeFileSync, type Stats } from 'node:fs';
import { dirname, sep } from 'node:path';
import { systemCode } from '../../errors';
import { temporaryName } from './layout';

export function ifMissing(error: unknown): undefined {
  if (systemCode(error) === 'ENOENT') return undefined;
  throw error;
}

/** The whole file when it has at most `limit` bytes, and otherwise its first `fallback` bytes. */
export function readStart(path: string, limit: number, fallback: number): { bytes: Buffer; file: Stats } | undefined {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch (error) {
    return ifMissing(error);
  }
  try {
    const file = fstatSync(descriptor);
    const bytes = Buffer.allocUnsafeSlow(file.size <= limit ? file.size : fallback);
    let filled = 0;
    while (filled < bytes.length) {
      const count = readSync(descriptor, bytes, filled, bytes.length - filled, filled);
      if (count === 0) return { bytes: bytes.subarray(0, filled), file };
      filled += count;
    }
    return { bytes, file };
  } finally {
    closeSync(descriptor);
  }
}

/** Writes aside, then renames, so that `path` never holds a part of `content`. */
export function replaceFile(path: string, content: Buffer | string): void {
  const temporary = dirname(path) + sep + temporaryName();
  const descriptor = openSync(temporary, 'wx');
  try {
    try {
      writeFileSync(descriptor, content);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
