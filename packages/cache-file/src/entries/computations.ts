import type { Address } from './store';

const idOf = ({ scope, group, key }: Address): string => `${group}/${scope}/${key}`;

/** The `remember` calls that are under way, so that callers share one, and an invalidation can overtake it. */
export class Computations {
  readonly #running = new Map<string, { result?: Promise<Buffer> }>();

  /** `isWanted` turns false once the entry has been written, removed or cleared by someone else. */
  join(address: Address, start: (isWanted: () => boolean) => Promise<Buffer>): Promise<Buffer> {
    const id = idOf(address);
    const running = this.#running.get(id)?.result;
    if (running) return running;
    const computation: { result?: Promise<Buffer> } = {};
    const isWanted = (): boolean => this.#running.get(id) === computation;
    this.#running.set(id, computation);
    computation.result = start(isWanted).finally(() => isWanted() && this.#running.delete(id));
    return computation.result;
  }

  abandon(address: Address): void {
    if (this.#running.size > 0) this.#running.delete(idOf(address));
  }

  abandonAll(group?: string): void {
    for (const id of this.#running.keys()) {
      if (group === undefined || id.startsWith(`${group}/`)) this.#running.delete(id);
    }
  }
}
