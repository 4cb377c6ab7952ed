import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { SLICE_BYTES } from '../../entries/checksum';
import { isExpired, type Head } from '../../entries/store';
import { damaged, failure, tooLarge } from '../../errors';
import { decodeHeader, HEADER_BYTES } from './header';
import { removeEntry } from './removal';
import { ifMissing } from './small-files';

const LARGEST_BUFFER = 2 ** 31 - 1;
const STREAM_CHUNK_BYTES = 128 * 1024;

/** An open entry. It stays the same entry even when a writer replaces the file. */
export class EntryReader {
  readonly #hash = createHash('md5');
  #position = HEADER_BYTES;

  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
    private readonly file: Stats,
    private readonly head: Head | undefined,
  ) {}

  static async open(path: string): Promise<EntryReader | undefined> {
    const handle = await open(path, 'r').catch(ifMissing);
    if (!handle) return undefined;
    try {
      const [file, start] = await Promise.all([
        handle.stat(),
        handle.read(Buffer.alloc(HEADER_BYTES), 0, HEADER_BYTES, 0),
      ]);
      return new EntryReader(path, handle, file, decodeHeader(start.buffer.subarray(0, start.bytesRead), file));
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** The data, or undefined when the entry has expired or is damaged. Closes the file. */
  async toBuffer(): Promise<Buffer | undefined> {
    try {
      if (!this.head || isExpired(this.head)) return undefined;
      if (this.head.size > LARGEST_BUFFER) throw tooLarge(this.head.size, LARGEST_BUFFER, 'Read it with getStream.');
      const data = Buffer.allocUnsafeSlow(this.head.size);
      for (let filled = 0; filled < data.length;) {
        const { length } = await this.#readInto(data.subarray(filled, filled + SLICE_BYTES));
        if (length === 0) return undefined;
        filled += length;
      }
      return this.#matches() ? data : undefined;
    } finally {
      await this.handle.close();
    }
  }

  /** Whether the data matches the header, expired or not. Closes the file. */
  async verify(): Promise<boolean> {
    try {
      const scratch = Buffer.allocUnsafe(Math.min(this.file.size, SLICE_BYTES));
      while ((await this.#readInto(scratch)).length > 0);
      return this.#matches();
    } finally {
      await this.handle.close();
    }
  }

  /** Undefined when the entry has expired. The file closes with the stream. */
  async toStream(where: string): Promise<Readable | undefined> {
    if (this.head && isExpired(this.head)) return this.handle.close().then(() => undefined);
    const stream: Readable = new Readable({
      highWaterMark: STREAM_CHUNK_BYTES,
      read: () => {
        this.#nextChunk().then(
          (chunk) => {
            if (chunk) stream.push(chunk);
            if (this.#position >= this.file.size) stream.push(null);
          },
          (cause) => stream.destroy(failure(cause, where)),
        );
      },
      destroy: (error, done) => {
        this.handle.close().then(
          () => done(error),
          (cause) => done(error ?? failure(cause, where)),
        );
      },
    });
    return stream;
  }

  // The last chunk waits for the checksum: an HTTP client that knows the length must not get a whole, wrong body.
  async #nextChunk(): Promise<Buffer | undefined> {
    const wanted = Math.max(0, Math.min(STREAM_CHUNK_BYTES, this.file.size - this.#position));
    const chunk = await this.#readInto(Buffer.allocUnsafeSlow(wanted));
    if (chunk.length > 0 && this.#position < this.file.size) return chunk;
    if (this.#matches()) return chunk.length > 0 ? chunk : undefined;
    // Left in place, it would fail every reader that writes only after a miss. The damage is the error to report.
    await removeEntry(this.path, (now) => now.ino === this.file.ino).catch(() => {});
    throw damaged(`at ${this.path}`);
  }

  async #readInto(target: Buffer): Promise<Buffer> {
    const { bytesRead } = await this.handle.read(target, 0, target.length, this.#position);
    const filled = target.subarray(0, bytesRead);
    this.#position += bytesRead;
    this.#hash.update(filled);
    return filled;
  }

  #matches(): boolean {
    return this.head?.hash.equals(this.#hash.digest()) === true;
  }
}
