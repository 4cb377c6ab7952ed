import * as cache from './cache.mjs';
import * as graphs from './graphs.mjs';
import * as media from './media.mjs';
import * as settings from './settings.mjs';
import * as widening from './widening.mjs';

/**
 * Each workload exports:
 * - `run(job)`, one job in a worker, as journalled steps. Jobs that start in the same `era(steps)` meet on the same
 *   tables and keys, in every process.
 * - `check(app, steps)`, which yields a sentence for each thing that is wrong afterwards.
 * - `sabotage`, damage by name, as `[what check must then say, (app, steps) => …]`.
 */
export const WORKLOADS = { graphs, widening, settings, cache, media };
