import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';

/** The most bytes that are hashed between two turns of the event loop. */
export const SLICE_BYTES = 512 * 1024;

export const md5Sync = (data: Buffer): Buffer => createHash('md5').update(data).digest();

export async function md5(data: Buffer): Promise<Buffer> {
  const hash = createHash('md5');
  for (let start = 0; start < data.length; start += SLICE_BYTES) {
    if (start > 0) await setImmediate();
    hash.update(data.subarray(start, start + SLICE_BYTES));
  }
  return hash.digest();
}
