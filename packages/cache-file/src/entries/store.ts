import type { Readable, Writable } from 'node:stream';

/** Where an entry belongs. `scope` and `group` are the stored names of its version and class; `key` is as given. */
export interface Address {
  scope: string;
  group: string;
  key: string;
}

export interface Stamp {
  /** Milliseconds since 1970. */
  modified: number;
  /** Seconds, 0 for never. */
  ttl: number;
  size: number;
}

export interface Head extends Stamp {
  hash: Buffer;
}

/** An entry as a scan saw it. */
export interface Listed extends Stamp {
  scope: string;
  /** The store's own name for the entry. */
  id: string;
}

/** What a driver provides. `Cache` checks arguments before, and wraps errors after. */
export interface Store {
  /** Completes "The cache …" in messages. Holds no password. */
  readonly where: string;
  /** Undefined when the entry is missing, expired or damaged. */
  read(address: Address): Promise<Buffer | undefined>;
  head(address: Address): Promise<Head | undefined>;
  write(address: Address, data: Buffer, ttl: number): Promise<void>;
  openReader(address: Address): Promise<Readable | undefined>;
  openWriter(address: Address, ttl: number): Promise<Writable>;
  /** True when there was a live entry. */
  remove(address: Address): Promise<boolean>;
  keys(scope: string, group: string): Promise<string[]>;
  /** Every entry, expired ones too, of every scope, in batches. */
  scan(group?: string): AsyncIterable<Listed[]> | Iterable<Listed[]>;
  /** Removes those entries of one batch that have not been written since the scan, and gives them. */
  evict(entries: Listed[]): Promise<Listed[]>;
  /** True when the caller is in a transaction of the store's, and so sees entries that others do not. */
  isInTransaction?(): boolean;
  /** Removes what is left over beside the entries. */
  sweep?(): Promise<void>;
  close?(): Promise<void>;
}

export const BATCH_SIZE = 250;

export const isExpired = ({ modified, ttl }: Stamp): boolean => ttl > 0 && Date.now() >= modified + ttl * 1000;
