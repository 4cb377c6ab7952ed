import { parentPort, workerData } from 'node:worker_threads';
import * as stopwatches from '../lib/stopwatches.mjs';
import { jobsFor } from './jobs.mjs';

const { module, options, target } = workerData;
const { open } = await import(`./contenders/${module}.mjs`);
const contender = await open(target, options);
const jobs = {
  ...jobsFor(contender, target.scale, stopwatches[options.stopwatch ?? 'wallTime']),
  close: contender.close,
};

parentPort.on('message', async (job) => {
  const result = await jobs[job]();
  parentPort.postMessage(job === 'close' ? undefined : result);
});
parentPort.postMessage('ready');
