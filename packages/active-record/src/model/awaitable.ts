export type Awaitable<T> = T | Promise<T>;

export const isPending = (value: unknown): value is Promise<unknown> =>
  typeof value === 'object' && value !== null && typeof (value as Promise<unknown>).then === 'function';

/** Goes on at once when there is nothing to wait for, which keeps promises out of large batches. */
export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isPending(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Visits the items one after another, waiting only for the visits that give a promise. */
export function inTurn<T>(items: readonly T[], visit: (item: T) => unknown, start = 0): Awaitable<void> {
  for (let index = start; index < items.length; index++) {
    const result = visit(items[index]!);
    if (isPending(result)) return finishInTurn(result, items, visit, index + 1);
  }
}

async function finishInTurn<T>(first: unknown, items: readonly T[], visit: (item: T) => unknown, start: number) {
  await first;
  for (let index = start; index < items.length; index++) await visit(items[index]!);
}

/** A hook that returns nothing has no objection. */
export const agrees = (verdict: unknown): boolean => verdict === undefined || Boolean(verdict);
