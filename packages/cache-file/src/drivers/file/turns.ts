import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers';

// For a small file, a trip to the thread pool costs several times the system call itself, so such calls are made
// directly. They go through `inTurn`, so that a long run of them cannot hold up timers and sockets.

const BUSY_MILLISECONDS = 4;

/** When the cache first worked in this turn of the event loop. */
let busySince: number | undefined;
let waiting: (() => void)[] = [];
let next = 0;

function startTurn(): void {
  busySince = performance.now();
  setImmediate(endTurn);
}

const hasTime = (): boolean => performance.now() - (busySince ?? 0) < BUSY_MILLISECONDS;

function endTurn(): void {
  busySince = undefined;
  if (waiting.length === 0) return;
  startTurn();
  do waiting[next++]?.();
  while (next < waiting.length && hasTime());
  if (next * 2 >= waiting.length) [waiting, next] = [waiting.slice(next), 0];
}

/** Runs `work` at once, or in a later turn when the cache has used up this one. Calls keep their order. */
export function inTurn<T>(work: () => T): Promise<T> {
  return new Promise((resolve, reject: (error: Error) => void) => {
    const run = (): void => {
      try {
        resolve(work());
      } catch (error) {
        reject(error as Error);
      }
    };
    if (busySince === undefined) startTurn();
    if (waiting.length === 0 && hasTime()) run();
    else waiting.push(run);
  });
}
