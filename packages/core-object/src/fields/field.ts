import { CoreObject } from '../core-object';
import { invalid, ReadOnlyKeyError, UndefinedKeyError } from '../errors';
import { canRead, canWrite } from '../keys/own-keys';
import { bagOf, entriesOf, type FieldData } from './bag';
import { resolveKey } from './masquerades';
import type { Accessor } from './roles';

/** A read-only bag of data. Keys and paths reach the data too. */
export class Field<Value = unknown> extends CoreObject implements Accessor<Value>, Iterable<[string, Value]> {
  /** Takes a shallow copy of `data`. */
  constructor(data?: FieldData<NoInfer<Value>>) {
    super();
    if (data === undefined) return;
    const bag = bagOf(this);
    for (const [key, value] of entriesOf(data)) bag.set(key, value);
  }

  /** A frozen, shallow copy. */
  get data(): Readonly<Record<string, Value>> {
    return Object.freeze(Object.fromEntries(bagOf(this)));
  }

  getDataForKey(key: string): Value {
    const bag = bagOf<Value>(this);
    const name = resolveKey(this, key);
    return bag.has(name) ? (bag.get(name) as Value) : this.getDataForUndefinedKey(name);
  }

  getDataForKeys<Key extends string>(keys: readonly Key[]): Record<Key, Value> {
    if (!Array.isArray(keys)) throw invalid('The keys', 'an array', keys);
    return Object.fromEntries(keys.map((key: Key) => [key, this.getDataForKey(key)])) as Record<Key, Value>;
  }

  /** Override this to supply data that the bag lacks. */
  getDataForUndefinedKey(key: string): Value {
    throw new UndefinedKeyError(key, this);
  }

  /** True if the key holds anything but `null` or `undefined`. */
  issetDataForKey(key: string): boolean {
    return bagOf(this).get(resolveKey(this, key)) != null;
  }

  // A field's own data comes before that of chained objects.
  override getValueForKey(key: string): unknown {
    return holds(this, key) && !canRead(this, key) ? this.getDataForKey(key) : super.getValueForKey(key);
  }

  override setValueForKey(key: string, value: unknown): void {
    if (holds(this, key) && !canWrite(this, key)) this.setValueForUndefinedKey(key, value);
    else super.setValueForKey(key, value);
  }

  override getValueForUndefinedKey(key: string): unknown {
    try {
      return this.getDataForKey(key);
    } catch (cause) {
      // A path knows that a step is missing by the name it asked for, which may be an alias.
      const isAlias = cause instanceof UndefinedKeyError && cause.key !== key && cause.key === resolveKey(this, key);
      throw isAlias ? new UndefinedKeyError(key, this, { cause }) : cause;
    }
  }

  override setValueForUndefinedKey(key: string, _value: unknown): void {
    throw holds(this, key) ? new ReadOnlyKeyError(key, this) : new UndefinedKeyError(key, this);
  }

  [Symbol.iterator](): IterableIterator<[string, Value]> {
    return bagOf<Value>(this).entries();
  }

  toJSON(): Record<string, Value> {
    return Object.fromEntries(bagOf<Value>(this));
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](
    depth: number,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    // Each call to inspect starts afresh, so only a falling depth ends a cycle.
    const rest = Math.min(depth ?? Infinity, MAX_INSPECTED_DEPTH);
    return `${this.constructor.name} ${inspect(this.data, { ...options, depth: rest })}`;
  }
}

const MAX_INSPECTED_DEPTH = 8;

function holds(field: Field, key: string): boolean {
  return bagOf(field).has(resolveKey(field, key));
}
