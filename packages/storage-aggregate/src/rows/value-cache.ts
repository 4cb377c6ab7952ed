import type { Storage } from '@medusa/storage';

/** Decodes anew on each call, so that no caller can change what another one gets. */
export type Reader = () => unknown;
export type Found = Map<string, Reader>;

/** Holds committed values alone. A key is in doubt from its write until it is read after that transaction's end. */
export class ValueCache {
  values: Found = new Map();
  /** True when a key that is neither held nor in doubt is known to be missing. */
  isComplete = false;
  readonly #doubted = new Set<string>();
  readonly #openWrites = new Map<string, number>();
  /** Moves with every change, so that a read which began before one is not kept after it. */
  #generation = 0;

  knows(key: string): boolean {
    return this.values.has(key) || (this.isComplete && !this.#doubted.has(key));
  }

  reset(): void {
    this.values = new Map();
    this.isComplete = false;
    this.#doubted.clear();
    this.#generation++;
  }

  /** Runs `load`, for `keys` or for all of them, and keeps its result. Never call this inside a transaction. */
  async fill(keys: readonly string[] | undefined, load: () => Promise<Found>): Promise<Found> {
    const generation = this.#generation;
    const found = await load();
    if (generation !== this.#generation) return found;
    if (keys === undefined) {
      this.reset();
      this.isComplete = true;
    }
    for (const key of keys ?? []) this.#doubted.delete(key);
    for (const [key, reader] of found) this.values.set(key, reader);
    for (const key of this.#openWrites.keys()) this.#doubt(key);
    return found;
  }

  /** Call inside the transaction that writes these keys. */
  noteWrite(storage: Storage, keys: readonly string[]): void {
    const count = (step: number): void => {
      this.#generation++;
      for (const key of keys) {
        const open = (this.#openWrites.get(key) ?? 0) + step;
        if (open > 0) this.#openWrites.set(key, open);
        else this.#openWrites.delete(key);
        this.#doubt(key);
      }
    };
    count(1);
    storage.afterCommit(() => count(-1));
    storage.afterRollback(() => count(-1));
  }

  #doubt(key: string): void {
    this.values.delete(key);
    if (this.isComplete) this.#doubted.add(key);
  }
}
