// Each starts when it is called, and gives a function that stops it and returns the milliseconds.
import { GCProfiler } from 'node:v8';

export function wallTime() {
  const start = performance.now();
  return () => performance.now() - start;
}

/** Leaves out the garbage collector's pauses. It explains a result, and is never held to a target. */
export function outsidePauses() {
  const profiler = new GCProfiler();
  profiler.start();
  const stop = wallTime();
  return () => {
    const elapsed = stop();
    return profiler.stop().statistics.reduce((ms, { cost }) => ms - cost / 1000, elapsed);
  };
}
