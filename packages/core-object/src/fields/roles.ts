type Timing = 'sync' | 'async';
type Answer<Value, When extends Timing> = When extends 'async' ? Promise<Value> : Value;
type Done<When extends Timing> = When extends 'async' ? Promise<unknown> : void;

/** Reads data by key. With `'async'`, every method returns a promise. */
export interface Accessor<Value = unknown, When extends Timing = 'sync'> {
  getDataForKey(key: string): Answer<Value, When>;
  getDataForKeys(keys: readonly string[]): Answer<Record<string, Value>, When>;
  getDataForUndefinedKey(key: string): Answer<Value, When>;
  issetDataForKey(key: string): Answer<boolean, When>;
}

/** Writes data by key. With `'async'`, every method returns a promise. */
export interface Mutator<Value = unknown, When extends Timing = 'sync'> {
  setDataForKey(key: string, value: Value): Done<When>;
  setDataForKeys(values: Readonly<Record<string, Value>>): Done<When>;
  setDataForUndefinedKey(key: string, value: Value): Done<When>;
  unsetDataForKey(key: string): Done<When>;
}

export interface Comparable<Other> {
  /** Below 0 if this comes before `other`, above 0 if after, and 0 for a tie. */
  compareTo(other: Other): number;
}

export interface Equality<Other> {
  isEqualTo(other: Other): boolean;
  /** The same for two objects exactly when they are equal. */
  hash(): string;
}
