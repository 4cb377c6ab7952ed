import { createHash } from 'node:crypto';
import { close, openSync, write } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Writable } from 'node:stream';
import { promisify } from 'node:util';
import { SLICE_BYTES } from '../../entries/checksum';
import { failure } from '../../errors';
import { encodeHeader, HEADER_BYTES } from './header';
import type { Home } from './home';
import { temporaryName } from './layout';

const writeAt = promisify(write);
const closeFile = promisify(close);

type Done = (error?: Error | null) => void;

/** Fills a temporary file, which takes the entry's place once it is whole. */
export class EntryWriter extends Writable {
  readonly #hash = createHash('md5');
  readonly #temporary: string;
  #descriptor: number | undefined;
  #position = HEADER_BYTES;
  #busy: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly home: Home,
    private readonly entry: { path: string; key: string; ttl: number },
  ) {
    super({ highWaterMark: SLICE_BYTES });
    this.#temporary = join(dirname(entry.path), temporaryName());
    this.#descriptor = home.inFolder(entry.path, () => openSync(this.#temporary, 'wx'));
  }

  override _write(chunk: Buffer, _encoding: string, done: Done): void {
    this.#run(this.#append(chunk), done);
  }

  override _writev(chunks: { chunk: Buffer }[], done: Done): void {
    const parts = chunks.map(({ chunk }) => chunk);
    // Many small writes become one. Large ones are not worth a copy.
    const joined = this.writableLength <= 2 * SLICE_BYTES ? [Buffer.concat(parts)] : parts;
    this.#run(this.#append(...joined), done);
  }

  override _final(done: Done): void {
    this.#run(this.#commit(), done);
  }

  override _destroy(error: Error | null, done: Done): void {
    // A write may still be under way, and its descriptor must not pass to another file meanwhile.
    const cleaned = this.#busy.then(() => this.#close()).finally(() => rm(this.#temporary, { force: true }));
    cleaned.then(
      () => done(error),
      (cause) => done(error ?? failure(cause, this.home.where)),
    );
  }

  #run(step: Promise<void>, done: Done): void {
    this.#busy = step.catch(() => {});
    step.then(
      () => done(),
      (cause) => done(failure(cause, this.home.where)),
    );
  }

  async #append(...chunks: Buffer[]): Promise<void> {
    for (const chunk of chunks) {
      for (let start = 0; start < chunk.length && !this.destroyed; start += SLICE_BYTES) {
        const slice = chunk.subarray(start, start + SLICE_BYTES);
        const writing = this.#writeAll(slice, this.#position);
        this.#hash.update(slice);
        this.#position += slice.length;
        await writing;
      }
    }
  }

  async #writeAll(bytes: Buffer, position: number): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const descriptor = this.#descriptor as number;
      done += (await writeAt(descriptor, bytes, done, bytes.length - done, position + done)).bytesWritten;
    }
  }

  async #commit(): Promise<void> {
    const { path, key, ttl } = this.entry;
    await this.#writeAll(encodeHeader(ttl, this.#hash.digest()), 0);
    await this.#close();
    if (this.destroyed) return;
    this.home.recordKey(path, key);
    await rename(this.#temporary, path);
    this.home.recordKey(path, key);
  }

  async #close(): Promise<void> {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) await closeFile(descriptor);
  }
}
