import type { Readable } from 'node:stream';
import { describeValue } from '@medusa/core-object';
import { DiskError, reasonOf } from '../errors';

/** Both ends count, as in HTTP. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface DiskEntry {
  key: string;
  size: number;
  modified: Date;
}

/** Where a library's files live. Keys are relative paths with forward slashes. */
export interface Disk {
  /** For messages; holds no secret. */
  readonly location: string;
  /** The local folder where a file waits until `put` takes it. */
  readonly stagingFolder: string;
  /** The permissions of a file that waits there. */
  readonly stagingMode: number;
  /** Stores a local file, which it may move. The key appears whole or not at all, and survives a power cut. */
  put(key: string, localFile: string): Promise<void>;
  /** `undefined` only when there is no such file. */
  size(key: string): Promise<number | undefined>;
  read(key: string, range?: ByteRange): Promise<Readable>;
  /** Removing what is not there is no error. */
  remove(key: string): Promise<void>;
  list(): AsyncIterable<DiskEntry>;
  close(): void;
}

/** The one spelling of a stored path. Other programs write these rows too, so a way out of the root is refused. */
export function toKey(path: string): string {
  const parts = path.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  if (parts.length === 0 || parts.includes('..') || path.includes('\0')) {
    throw new DiskError('MEDIA_UNSAFE_PATH', `The path ${describeValue(path)} does not name a file under the root.`);
  }
  return parts.join('/');
}

export function diskFailure(disk: Disk, action: string, cause: unknown): DiskError {
  return new DiskError('MEDIA_DISK_FAILED', `Could not ${action} in ${disk.location}: ${reasonOf(cause)}.`, { cause });
}

export function missingFile(disk: Disk, key: string, cause?: unknown): DiskError {
  const message = `The file ${describeValue(key)} is missing from ${disk.location}. Check the root, or run verify().`;
  return new DiskError('MEDIA_FILE_MISSING', message, { cause });
}
