import { isAcknowledged } from '../workloads/history.mjs';
import { WORKLOADS } from '../workloads/index.mjs';
import { unexplained } from './errors.mjs';

/** With fewer, a round would pass for having done nothing. */
const MIN_ACKNOWLEDGED = 20;

async function check(app, workload, steps) {
  const findings = [];
  try {
    for await (const finding of WORKLOADS[workload].check(app, steps)) findings.push(finding);
  } catch (error) {
    findings.push(`What ${workload} stored cannot be read: ${error.stack}`);
  }
  return findings;
}

export async function judge(app, workers, stepsByWorkload) {
  const findings = workers.flatMap((worker) => [...unexplained(worker)]);
  for (const [workload, steps] of stepsByWorkload) {
    const count = steps.filter(isAcknowledged).length;
    if (count < MIN_ACKNOWLEDGED) findings.push(`Only ${count} steps of ${workload} were acknowledged. Add faults.`);
    findings.push(...(await check(app, workload, steps)));
  }
  return findings;
}

/** Records of a healthy worker, each changed in one way that must be reported. */
function* forgeries() {
  const healthy = { name: 'forged', steps: [], cuts: [{ service: 'database', from: 10, to: 20 }], exit: 0 };
  const failing = (code, from) => ({ ...healthy, steps: [{ outcome: 'failed', code, from, to: from + 1 }] });
  yield ['a lost connection after the cut was over', failing('CONNECTION_FAILED', 21)];
  yield ['another error during a cut', failing('QUERY_FAILED', 15)];
  yield ['a crash', { ...healthy, exit: 1 }];
}

/** After a clean verdict, damages the data in ways that the checks must notice. Gives the names of each sort. */
export async function testChecks(app, stepsByWorkload) {
  const result = { caught: [], missed: [] };
  for (const [workload, steps] of stepsByWorkload) {
    let known = [];
    for (const [name, [pattern, damage]] of Object.entries(WORKLOADS[workload].sabotage)) {
      await damage(app, steps);
      const findings = await check(app, workload, steps);
      const isCaught = findings.some((finding) => pattern.test(finding) && !known.includes(finding));
      result[isCaught ? 'caught' : 'missed'].push(name);
      known = findings;
    }
  }
  for (const [name, worker] of forgeries()) result[unexplained(worker).next().done ? 'missed' : 'caught'].push(name);
  return result;
}
