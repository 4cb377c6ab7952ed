import type { EventEmitter } from 'node:events';
import type { RawRow } from '../../api/storage';
import type { Result } from '../../connection/session';
import { readRow } from './read-row';
import type { RowSink, RowTap } from './row-tap';
import { fieldOf, toText, type FieldDescription, type PostgresField, type TypeParsers } from './values';

/** The protocol messages that `pg` lets a query object send, as `pg-cursor` does. */
export interface Wire {
  stream: EventEmitter & { cork?(): void; uncork?(): void };
  query(text: string): void;
  parse(message: { name: string; text: string }): void;
  bind(message: { statement: string; values: unknown[] }): void;
  describe(message: { type: 'P'; name: string }): void;
  execute(message: { rows: number }): void;
  close(message: { type: 'S' | 'P'; name: string }): void;
  flush(): void;
  sync(): void;
  sendCopyFail(message: string): void;
}

export interface Client extends TypeParsers {
  connection?: Wire;
  query(exchange: Exchange): void;
}

/** A statement on the server. The unnamed one, `''`, lasts until the next is parsed. */
export interface Prepared {
  name: string;
  /** Known after the first run. PostgreSQL refuses to run a statement whose result has changed since. */
  fields?: readonly PostgresField[];
}

export interface Request {
  sql: string;
  values: readonly unknown[];
  prepared: Prepared;
  /** Statements to free first. */
  closing?: string[];
  /** Several statements with no values, sent as one. */
  script?: boolean;
  /** Stops after each so many rows. */
  batch?: number;
}

export interface Reply extends Result {
  command: string;
}

/**
 * One statement's exchange with the server. It reads rows with this package's parsers alone, whatever the application
 * has registered with `pg`.
 */
export class Exchange implements RowSink {
  /** `pg` wraps this to apply its `query_timeout`. */
  callback: (error?: Error) => void;
  finished = false;
  #wire: Wire | undefined;
  #synced = false;
  #fields: readonly PostgresField[];
  #rows: RawRow[] = [];
  #command = '';
  #waiter: { resolve(reply: Reply): void; reject(error: Error): void } | undefined;
  #failure: Error | undefined;

  constructor(
    private readonly client: Client,
    private readonly request: Request,
    private readonly tap?: RowTap,
  ) {
    this.#fields = request.prepared.fields ?? [];
    this.callback = (error) => {
      const waiter = this.#waiter;
      // An exchange outlives its use until a full garbage collection, and would keep its rows alive through the promise.
      this.#waiter = undefined;
      if (error) waiter?.reject(error);
      else waiter?.resolve(this.#takeReply());
    };
  }

  /** Starts the statement, or asks for its next batch. */
  next(): Promise<Reply> {
    return this.#wait(() => {
      if (!this.#wire) return this.client.query(this);
      this.#wire.execute({ rows: this.request.batch ?? 0 });
      this.#wire.flush();
    });
  }

  async stop(): Promise<void> {
    if (this.finished) return;
    await this.#wait(() => {
      this.#wire?.close({ type: 'P', name: '' });
      this.#sync();
    });
  }

  submit(wire: Wire): void {
    const { sql, values, prepared, closing = [], script, batch = 0 } = this.request;
    this.#wire = wire;
    if (script) {
      this.#synced = true;
      return wire.query(sql);
    }
    wire.stream.cork?.();
    for (const name of closing) wire.close({ type: 'S', name });
    if (!prepared.fields) wire.parse({ name: prepared.name, text: sql });
    wire.bind({ statement: prepared.name, values: values.map(toText) });
    if (!prepared.fields) wire.describe({ type: 'P', name: '' });
    wire.execute({ rows: batch });
    if (batch > 0) wire.flush();
    else this.#sync();
    wire.stream.uncork?.();
  }

  handleRowDescription({ fields }: { fields: FieldDescription[] }): void {
    this.#fields = fields.map((field) => fieldOf(field, this.client));
  }

  handleDataRow({ fields: row }: { fields: unknown[] }): void {
    const fields = this.#fields;
    for (let index = 0; index < row.length; index++) {
      const parse = fields[index]?.parse;
      if (parse !== undefined && row[index] !== null) row[index] = parse(row[index] as string);
    }
    this.#rows.push(row);
    if (this.tap) this.tap.sink = this;
  }

  takeRow(bytes: Buffer, start: number): void {
    this.#rows.push(readRow(bytes, start, this.#fields));
  }

  handlePortalSuspended(): void {
    this.callback();
  }

  handleCommandComplete({ text }: { text: string }): void {
    this.#command = text;
    this.#sync();
  }

  handleEmptyQuery(): void {
    this.#sync();
  }

  handleReadyForQuery(): void {
    this.finished = true;
    this.request.prepared.fields = this.#fields;
    this.callback();
  }

  handleError(error: Error): void {
    this.finished = true;
    this.#failure = error;
    this.#sync();
    this.callback(error);
  }

  handleCopyInResponse(wire: Wire): void {
    wire.sendCopyFail('COPY FROM STDIN is not supported');
    // The server ignores a sync that reaches it during a copy.
    wire.sync();
  }

  handleCopyData(): void {}

  #wait(send: () => void): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#waiter = { resolve, reject };
      send();
    });
  }

  /** Follows the last row, however the statement ends. */
  #sync(): void {
    if (this.tap?.sink === this) this.tap.sink = undefined;
    if (!this.#synced) this.#wire?.sync();
    this.#synced = true;
  }

  #takeReply(): Reply {
    const [rows, command] = [this.#rows, this.#command];
    this.#rows = [];
    const changes = command.startsWith('SELECT')
      ? 0
      : Number(/^(?:INSERT \d+|UPDATE|DELETE|MERGE) (\d+)$/.exec(command)?.[1] ?? 0);
    return { rows, changes, command, fields: this.#fields };
  }
}
