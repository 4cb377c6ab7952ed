import type { Stats } from 'node:fs';
import type { Head } from '../../entries/store';

export const HEADER_BYTES = 24;

export function encodeHeader(ttl: number, hash: Buffer): Buffer {
  const header = Buffer.allocUnsafe(HEADER_BYTES);
  header.writeUInt32LE(Math.floor(Date.now() / 1000), 0);
  header.writeUInt32LE(ttl, 4);
  hash.copy(header, 8);
  return header;
}

/** `start` is the beginning of the file. Undefined when that is too short to be a header. */
export function decodeHeader(start: Buffer, file: Stats): Head | undefined {
  if (start.length < HEADER_BYTES) return undefined;
  const second = start.readUInt32LE(0) * 1000;
  return {
    // The header has whole seconds. The file's own time supplies the fraction, so that a TTL of 1 lasts a second.
    modified: Math.min(Math.max(file.mtimeMs, second), second + 999),
    ttl: start.readUInt32LE(4),
    hash: Buffer.from(start.subarray(8, HEADER_BYTES)),
    size: Math.max(0, file.size - HEADER_BYTES),
  };
}
