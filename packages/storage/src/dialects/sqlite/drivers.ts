// The parts of the two drivers that are used here. Their own typings stay out of this package's declarations.

export interface BetterStatement {
  readonly reader: boolean;
  readonly readonly: boolean;
  raw(): this;
  pluck(): this;
  safeIntegers(on: boolean): this;
  columns(): { name: string }[];
  get(values: readonly unknown[]): unknown;
  all(values: readonly unknown[]): unknown[][];
  run(...values: readonly unknown[]): { changes: number };
  iterate(values: readonly unknown[]): IterableIterator<unknown[]>;
}

export interface BetterDatabase {
  readonly inTransaction: boolean;
  prepare(sql: string): BetterStatement;
  function(name: string, options: object, body: (...values: unknown[]) => void): void;
  unsafeMode(on: boolean): void;
  close(): void;
}

export type BetterModule = new (source: string | Buffer, options: object) => BetterDatabase;

export type Callback<T = void> = (error: Error | null, value: T) => void;
export type Labelled = Record<string, unknown>;

export interface NodeStatement {
  bind(values: unknown[], callback: Callback): void;
  all(values: unknown[], callback: Callback<Labelled[]>): void;
  get(callback: Callback<Labelled | undefined>): void;
  run(values: unknown[], callback: (this: { changes: number }, error: Error | null) => void): void;
  finalize(callback: Callback): void;
}

export interface NodeDatabase {
  prepare(sql: string, callback: Callback): NodeStatement;
  get(sql: string, callback: Callback<unknown>): void;
  close(callback: Callback): void;
}

export interface NodeModule {
  Database: new (filename: string, flags: number, callback: Callback) => NodeDatabase;
  OPEN_READONLY: number;
  OPEN_READWRITE: number;
  OPEN_CREATE: number;
  OPEN_FULLMUTEX: number;
  OPEN_URI: number;
}

export function called<T = void>(start: (callback: Callback<T>) => void): Promise<T> {
  return new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value))));
}

/** Whether a driver may have rounded a 64-bit integer in these rows. */
export function hasRoundedInteger(rows: readonly unknown[][]): boolean {
  for (const row of rows) {
    for (const value of row) if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) return true;
  }
  return false;
}
