import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ImportError, messageOf } from '../errors';

const MEMORY_BYTES = 8 * 1024 * 1024;

/**
 * Where parsed rows wait until their columns are settled: in memory, then in a temporary file. So a file is parsed
 * once, and standard input works as any file does.
 */
export class Spool {
  private inMemory = 0;
  private descriptor: number | undefined;
  private size = 0;

  /** Keeps the bytes, and gives a function that fetches them. */
  keep(bytes: Buffer): () => Buffer {
    if (this.inMemory + bytes.length <= MEMORY_BYTES) {
      this.inMemory += bytes.length;
      return () => bytes;
    }
    const position = this.size;
    try {
      const descriptor = (this.descriptor ??= openNameless());
      for (let done = 0; done < bytes.length;) {
        done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
      this.size += bytes.length;
      return fetcher(descriptor, position, bytes.length);
    } catch (cause) {
      const advice = 'An import needs about twice the size of its files there; TMPDIR names another folder.';
      throw new ImportError(`Could not write to ${tmpdir()} (${messageOf(cause)}). ${advice}`, { cause });
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** A file without a name vanishes with the process, however that ends. */
function openNameless(): number {
  const path = join(tmpdir(), `medusa-import-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

function fetcher(descriptor: number, position: number, length: number): () => Buffer {
  return () => {
    const bytes = Buffer.allocUnsafe(length);
    if (readSync(descriptor, bytes, 0, length, position) === length) return bytes;
    throw new ImportError(`The import's temporary file in ${tmpdir()} was cut short.`);
  };
}
