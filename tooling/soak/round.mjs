import { openApplication } from './application.mjs';
import { Crew } from './faults/crew.mjs';
import { injectFault } from './faults/inject.mjs';
import { judge, testChecks } from './judge/judge.mjs';
import { createRandom } from './random.mjs';
import { readJournal } from './worker/journal.mjs';

/** Faults are paced by work done, so a slow machine does the same amount between them. */
const STEPS_BETWEEN_FAULTS = [3, 25];

async function torment(crew, { seed, faults, workers, signal }) {
  const random = createRandom(seed);
  const injected = [];
  try {
    for (let seat = 0; seat < workers; seat++) await crew.start(seat);
    for (let tries = 0; injected.length < faults && tries < faults * 20 && !signal.aborted; tries++) {
      if (!(await crew.progress(random.between(...STEPS_BETWEEN_FAULTS)))) break;
      const fault = await injectFault(crew, random);
      if (fault) injected.push(fault);
      await crew.replaceDead();
    }
  } finally {
    await crew.stop();
  }
  return injected;
}

/** Works one site under faults, then judges what is stored there. */
export async function runRound(site, options) {
  const crew = new Crew(site, options.seed, options.workloads);
  const faults = await torment(crew, options);
  const workers = crew.all.map((worker) => ({ ...worker, steps: readJournal(worker.journal) }));
  const steps = workers.flatMap((worker) => worker.steps);
  if (options.signal.aborted) return { faults, steps, findings: [], caught: [] };
  const writes = steps.filter(({ storesNothing }) => !storesNothing);
  const stepsByWorkload = options.workloads.map((name) => [name, writes.filter(({ workload }) => workload === name)]);

  const app = await openApplication(site.urls, options.workloads);
  try {
    const findings = await judge(app, workers, stepsByWorkload);
    if (faults.length < options.faults) findings.push(`Work stalled after ${faults.length} faults.`);
    if (findings.length > 0) return { faults, steps, findings, caught: [] };
    const { caught, missed } = await testChecks(app, stepsByWorkload);
    return { faults, steps, findings: missed.map((name) => `The checks did not notice ${name}.`), caught };
  } finally {
    await app.close();
  }
}
