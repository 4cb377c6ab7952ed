import type { Readable } from 'node:stream';

/**
 * A web stream that reads only when asked, so memory stays bounded; `Readable.toWeb` reads far ahead on Node.js 20.
 * The stream's owner says what cancelling does.
 */
export function toWebStream(source: Readable, onCancel: () => void): ReadableStream<Uint8Array> {
  // An error that comes before the first read is thrown by that read.
  source.on('error', () => undefined);
  let chunks: AsyncIterator<Uint8Array, undefined> | undefined;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        chunks ??= source.iterator({ destroyOnReturn: false }) as AsyncIterator<Uint8Array, undefined>;
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel() {
        chunks?.return?.().catch(() => undefined);
        onCancel();
      },
    },
    { highWaterMark: 0 },
  );
}
