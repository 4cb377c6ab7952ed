export type Chunks = AsyncIterable<Buffer>;

const LF = 10;
const CR = 13;

/** The first `size` bytes or more, and all that follows. Ending `rest` early ends the source. */
export async function takeHead(chunks: Chunks, size: number): Promise<{ head: Buffer; rest: Chunks; whole: boolean }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const taken: Buffer[] = [];
  for (let length = 0; length < size;) {
    const next = await iterator.next();
    if (next.done) return { head: Buffer.concat(taken), rest: chunks, whole: true };
    taken.push(next.value);
    length += next.value.length;
  }
  return { head: Buffer.concat(taken), rest: { [Symbol.asyncIterator]: () => iterator }, whole: false };
}

export async function* prepend(head: Buffer, rest: Chunks): Chunks {
  if (head.length > 0) yield head;
  yield* rest;
}

/** Follows the line number through a file with any mix of line ends. */
export class LineCounter {
  line = 1;
  private afterReturn = false;

  /** Moves past the next line end at or after `start`, or to the chunk's end, and gives that position. */
  advance(chunk: Buffer, start: number): number {
    for (let at = start; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte !== LF && byte !== CR) continue;
      const continuesReturn = byte === LF && at === start && this.afterReturn;
      this.afterReturn = byte === CR;
      if (continuesReturn) continue;
      this.line++;
      return at + 1;
    }
    if (chunk.length > start) this.afterReturn = false;
    return chunk.length;
  }

  /** Moves past the whole chunk, and gives the line reached. */
  pass(chunk: Buffer): number {
    for (let at = 0; at < chunk.length;) at = this.advance(chunk, at);
    return this.line;
  }
}

/** The text from the start of `line` on. */
export async function* fromLine(chunks: Chunks, line: number): Chunks {
  const counter = new LineCounter();
  let previous: number | undefined;
  let arrived = line === 1;
  for await (const chunk of chunks) {
    let at = 0;
    while (counter.line < line && at < chunk.length) {
      at = counter.advance(chunk, at);
      previous = chunk[at - 1];
    }
    if (!arrived && at < chunk.length) {
      arrived = true;
      if (previous === CR && chunk[at] === LF) at++;
    }
    if (at < chunk.length) yield chunk.subarray(at);
  }
}
