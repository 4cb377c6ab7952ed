import { createHash } from 'node:crypto';
import { mkdir, open, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { MedusaError } from '@medusa/core-object';
import { DiskError, FileTooLargeError, reasonOf, TypeNotAllowedError } from '../errors';
import { inspectPicture, type MediaInfo } from '../presets/pictures';
import { HEAD_BYTES, isAllowedType, sniff } from './sniff';
import { chunksOf, type MediaSource } from './source';

export interface IngestRules {
  maxBytes: number;
  allowedTypes: readonly string[] | undefined;
  stagingMode: number;
}

/** A whole, accepted file that waits on the local disk. */
export interface StagedFile {
  path: string;
  size: number;
  md5: string;
  sha256: string;
  mimeType: string;
  info: MediaInfo;
}

async function copy(source: MediaSource, path: string, { maxBytes, stagingMode }: IngestRules) {
  const md5 = createHash('md5');
  const sha256 = createHash('sha256');
  const head: Buffer[] = [];
  let size = 0;
  await mkdir(dirname(path), { recursive: true });
  const file = await open(path, 'wx', stagingMode);
  try {
    for await (const chunk of chunksOf(source)) {
      if (size < HEAD_BYTES) head.push(Buffer.from(chunk.subarray(0, HEAD_BYTES - size)));
      size += chunk.length;
      if (size > maxBytes) throw new FileTooLargeError(maxBytes);
      md5.update(chunk);
      sha256.update(chunk);
      await file.appendFile(chunk);
    }
  } finally {
    await file.close();
  }
  return { size, md5: md5.digest('hex'), sha256: sha256.digest('hex'), head: Buffer.concat(head) };
}

async function stage(source: MediaSource, path: string, rules: IngestRules): Promise<StagedFile> {
  const { allowedTypes } = rules;
  try {
    const { head, ...measured } = await copy(source, path, rules);
    const mimeType = await sniff(path, head);
    if (allowedTypes && !isAllowedType(mimeType, allowedTypes)) throw new TypeNotAllowedError(mimeType, allowedTypes);
    return { path, mimeType, ...measured, info: await inspectPicture(path, mimeType, measured.size) };
  } catch (cause) {
    if (cause instanceof MedusaError) throw cause;
    throw new DiskError('MEDIA_DISK_FAILED', `Could not write to ${dirname(path)}: ${reasonOf(cause)}.`, { cause });
  }
}

/** Streams `source` to `path` and checks it. Whatever happens, nothing is at `path` afterwards. */
export async function withStagedFile<T>(
  source: MediaSource,
  path: string,
  rules: IngestRules,
  use: (staged: StagedFile) => Promise<T>,
): Promise<T> {
  try {
    return await use(await stage(source, path, rules));
  } finally {
    // A failure here must not hide the outcome, and verify() finds the file.
    await rm(path, { force: true }).catch(() => undefined);
  }
}
