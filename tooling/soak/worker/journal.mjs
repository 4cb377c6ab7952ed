import { appendFileSync, existsSync, openSync, readFileSync } from 'node:fs';
import { inspect } from 'node:util';

/** Thrown inside a transaction to roll it back on purpose. */
export const ROLL_BACK = Symbol('roll back');

/** What a worker began, and how it ended. Each line is with the kernel before work goes on, so a kill loses none. */
export class Journal {
  #file;
  #count = 0;
  #running = new Set();

  constructor(path) {
    this.#file = openSync(path, 'a');
  }

  /** Gives whether `work` was acknowledged. */
  async step(facts, work) {
    const step = { number: this.#count++, ...facts, from: Date.now() };
    this.#write(step);
    this.#running.add(step);
    const end = await work().then(
      () => ({ outcome: 'acknowledged' }),
      (error) => (error === ROLL_BACK ? { outcome: 'rolled back' } : failure(error)),
    );
    this.#running.delete(step);
    this.#write({ number: step.number, ...end, to: Date.now() });
    return end.outcome === 'acknowledged';
  }

  /** An error that no caller saw. It may stem from any step that is under way. */
  background(error) {
    const to = Date.now();
    const from = Math.min(to, ...[...this.#running].map((step) => step.from));
    this.#write({ number: this.#count++, workload: 'background', ...failure(error), from, to });
  }

  #write(entry) {
    appendFileSync(this.#file, `${JSON.stringify(entry)}\n`);
  }
}

const failure = (error) => ({ outcome: 'failed', code: error?.code, error: inspect(error, { depth: 2 }) });

/** A step's `outcome` is acknowledged, rolled back, failed, or interrupted. The last two may have been stored. */
export function readJournal(path) {
  const steps = [];
  // What follows the last line end was torn by a kill.
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
  for (const entry of lines.map((line) => JSON.parse(line))) {
    steps[entry.number] = { outcome: 'interrupted', ...steps[entry.number], ...entry };
  }
  return steps;
}
