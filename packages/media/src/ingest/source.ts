import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { types } from 'node:util';
import { describeValue, InvalidArgumentError, MedusaError } from '@medusa/core-object';
import { SourceError } from '../errors';

/** A path, the bytes, a `Blob` or `File`, or a Node.js or web stream. */
export type MediaSource = string | Uint8Array | Blob | AsyncIterable<Uint8Array | string> | ReadableStream<Uint8Array>;

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as Partial<AsyncIterable<unknown>> | null | undefined)?.[Symbol.asyncIterator] === 'function';
}

function open(source: MediaSource): AsyncIterable<unknown> | Iterable<unknown> {
  if (typeof source === 'string') return createReadStream(source);
  if (types.isUint8Array(source)) return [source];
  if (isAsyncIterable(source)) return source;
  if (typeof (source as Partial<Blob> | null | undefined)?.stream === 'function') return source.stream();
  throw new InvalidArgumentError(
    `The source must be a path, a Buffer, a Blob or a stream, got ${describeValue(source)}.`,
  );
}

export async function* chunksOf(source: MediaSource): AsyncIterable<Uint8Array> {
  try {
    for await (const chunk of open(source)) {
      if (types.isUint8Array(chunk)) yield chunk;
      else if (typeof chunk === 'string') yield Buffer.from(chunk);
      else throw new InvalidArgumentError(`The source stream must give bytes, got ${describeValue(chunk)}.`);
    }
  } catch (error) {
    if (error instanceof MedusaError) throw error;
    throw new SourceError(typeof source === 'string' ? describeValue(source) : 'the source', error);
  }
}

/** The file name that a source carries, if any. */
export function nameOf(source: MediaSource): string | undefined {
  if (typeof source === 'string') return basename(source);
  const { path, name } = (source ?? {}) as { path?: unknown; name?: unknown };
  if (typeof path === 'string') return basename(path);
  return typeof name === 'string' ? name : undefined;
}

/** Not `instanceof`, since many packages bring their own copy of the stream classes. */
const isNodeStream = (source: unknown): source is Readable =>
  ['on', 'destroy'].every(
    (name) => typeof (source as Record<string, unknown> | null | undefined)?.[name] === 'function',
  );

const isWebStream = (source: unknown): source is ReadableStream =>
  typeof (source as Partial<ReadableStream> | null | undefined)?.getReader === 'function';

/** Whether bytes have gone to another reader. What is left would pass for the whole file, or for an empty one. */
function isSpent(source: MediaSource): boolean {
  if (isWebStream(source)) return Readable.isDisturbed(source as unknown as Readable);
  if (!isNodeStream(source) || !source.readableDidRead) return false;
  return source.readableEnded || source.readableFlowing === true || source.listenerCount('data') > 0;
}

/** Runs `work` as the owner of a stream: while it waits it loses no bytes and cannot crash the process, and it is closed if never read. */
export async function owning<T>(source: MediaSource, work: () => Promise<T>): Promise<T> {
  if (isSpent(source)) {
    throw new SourceError('the stream', new Error('it has already been read, in whole or in part, so open a new one'));
  }
  const ignore = () => undefined;
  if (isNodeStream(source)) {
    // Reading the stream later throws the same error.
    source.on('error', ignore);
    // Unlike pause(), this holds against a pipe too. Other listeners get each chunk as it is read.
    source.on('readable', ignore);
  }
  try {
    return await work();
  } catch (error) {
    if (isNodeStream(source)) source.destroy();
    else if (isWebStream(source)) source.cancel().catch(ignore);
    throw error;
  }
}
