/** A map that forgets what has gone longest without use. `onEvict` hears of every value that leaves it. */
export class BoundedCache<K, V> {
  readonly #entries = new Map<K, { value: V; used: boolean }>();
  readonly #limit: number;
  readonly #onEvict: ((value: V, key: K) => void) | undefined;

  constructor(limit: number, onEvict?: (value: V, key: K) => void) {
    this.#limit = Math.max(1, limit);
    this.#onEvict = onEvict;
  }

  get size(): number {
    return this.#entries.size;
  }

  get(key: K): V | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    // A mark costs less than moving the entry; eviction gives marked entries a second chance.
    entry.used = true;
    return entry.value;
  }

  set(key: K, value: V): void {
    if (this.#entries.has(key) && this.get(key) === value) return;
    this.delete(key);
    for (const [oldKey, entry] of this.#entries) {
      if (this.#entries.size < this.#limit) break;
      if (entry.used) {
        entry.used = false;
        this.#entries.delete(oldKey);
        this.#entries.set(oldKey, entry);
      } else this.delete(oldKey);
    }
    this.#entries.set(key, { value, used: false });
  }

  delete(key: K): void {
    const entry = this.#entries.get(key);
    if (entry === undefined) return;
    this.#entries.delete(key);
    this.#onEvict?.(entry.value, key);
  }

  clear(): void {
    for (const key of this.#entries.keys()) this.delete(key);
  }
}
