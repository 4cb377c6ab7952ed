import { parentPort, workerData } from 'node:worker_threads';
import { jobsFor } from './jobs.mjs';

const { module, options, target } = workerData;
const { open } = await import(`./contenders/${module}.mjs`);
const contender = await open(target, options);
const jobs = { ...jobsFor(contender, target.scale), close: contender.close };

parentPort.on('message', async (job) => {
  const result = await jobs[job]();
  parentPort.postMessage(job === 'close' ? undefined : result);
});
parentPort.postMessage('ready');
