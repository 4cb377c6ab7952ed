import type { EventEmitter } from 'node:events';

const DATA_ROW = 0x44;
/** A message starts with its type, then four bytes of length that count themselves. */
const HEADER_BYTES = 5;

export interface RowSink {
  /** `start` is where the message's count of values stands. */
  takeRow(bytes: Buffer, start: number): void;
}

type Listener = (chunk: Buffer) => void;

/**
 * Stands between the socket and `pg`, which makes a string of every value and an event of every row. Once `pg` has
 * given a statement one row, the rows that directly follow are read here, from their bytes. `pg` gets all else, in
 * order, including any row that two chunks share.
 */
export class RowTap {
  /** Set by the statement that `pg` gives a row to, until its rows end. */
  sink: RowSink | undefined;
  readonly #header = Buffer.alloc(HEADER_BYTES);
  #headerBytes = 0;
  /** What the next chunks still hold of a message that has begun. */
  #unread = 0;
  #followsRow = false;

  constructor(private readonly forward: Listener) {}

  /** The socket must be between messages. It is left alone unless `pg` is its only reader. */
  static install(socket: EventEmitter | undefined): RowTap | undefined {
    const [listener, ...others] = (socket?.listeners?.('data') ?? []) as Listener[];
    if (!socket || !listener || others.length > 0) return undefined;
    const tap = new RowTap(listener);
    socket.on('data', (chunk: Buffer) => tap.read(chunk)).off('data', listener);
    return tap;
  }

  read(chunk: Buffer): void {
    let sent = 0;
    let at = this.#skipBegun(chunk);
    while (at + HEADER_BYTES <= chunk.length) {
      const end = at + 1 + chunk.readUInt32BE(at + 1);
      const isRow = chunk[at] === DATA_ROW;
      if (isRow && this.#followsRow && end <= chunk.length) {
        if (sent < at) {
          // The row before this one decides whose rows these are.
          this.forward(chunk.subarray(sent, at));
          sent = at;
        }
        if (this.sink) {
          this.sink.takeRow(chunk, at + HEADER_BYTES);
          sent = end;
        }
      }
      this.#followsRow = isRow;
      at = end;
    }
    if (at > chunk.length) this.#unread = at - chunk.length;
    else if (at < chunk.length) this.#headerBytes = chunk.copy(this.#header, 0, at);
    if (sent < chunk.length) this.forward(sent === 0 ? chunk : chunk.subarray(sent));
  }

  /** Gives the position at which the first new message starts. It may lie beyond the chunk. */
  #skipBegun(chunk: Buffer): number {
    let at = this.#unread;
    this.#unread = 0;
    if (this.#headerBytes > 0) {
      at = chunk.copy(this.#header, this.#headerBytes);
      this.#headerBytes = (this.#headerBytes + at) % HEADER_BYTES;
      if (this.#headerBytes > 0) return at;
      this.#followsRow = this.#header[0] === DATA_ROW;
      at += this.#header.readUInt32BE(1) - 4;
    }
    return at;
  }
}
