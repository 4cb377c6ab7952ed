import type { Eventually } from './eventually';

/** Runs the items one at a time, but makes each while the one before it is running. */
export async function runAhead<T>(items: Iterable<T>, run: (item: T) => Eventually<void>): Promise<void> {
  let running: Eventually<void> = undefined;
  try {
    for (const item of items) {
      await running;
      running = run(item);
    }
  } finally {
    await running;
  }
}
