import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/**
 * Starts a contender in a thread of its own. None then pays for another's garbage, or for the promise hooks that
 * AsyncLocalStorage turns on.
 */
export async function startContender(catalogue, module, options = {}) {
  const workerData = { module, options, target: catalogue.target };
  const worker = new Worker(new URL('worker.mjs', import.meta.url), { workerData });
  await once(worker, 'message');
  const ask = async (job) => {
    worker.postMessage(job);
    return (await once(worker, 'message'))[0];
  };
  return {
    async time(job) {
      const { ms, inserted } = await ask(job);
      if (inserted) assert.deepEqual(await catalogue.takeInserted(), new Map(inserted), `${module} gave wrong ids`);
      return ms;
    },
    async close() {
      await ask('close');
      await worker.terminate();
    },
  };
}
