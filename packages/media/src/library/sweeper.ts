import { AsyncLocalStorage } from 'node:async_hooks';
import type { Storage } from '@medusa/storage';

/**
 * Deletes files once a transaction has ended. A failure leaves a spare file for verify() to find, and never fails
 * the change itself.
 */
export class Sweeper {
  private readonly running = new Set<Promise<void>>();
  /** The callbacks of a savepoint run inside the transaction around it, which a sweep must not join. */
  private readonly outside = AsyncLocalStorage.snapshot();

  constructor(
    private readonly storage: Storage,
    private readonly onError: (error: unknown) => void,
  ) {}

  start(sweep: () => Promise<unknown>): Promise<void> {
    const done: Promise<void> = this.outside(sweep)
      .then(() => undefined, this.onError)
      .finally(() => this.running.delete(done));
    this.running.add(done);
    return done;
  }

  /** Inside a transaction this does not wait, since a sweep may be waiting for that transaction. */
  async settled(): Promise<void> {
    if (!this.storage.currentTransaction) await Promise.all(this.running);
  }
}
