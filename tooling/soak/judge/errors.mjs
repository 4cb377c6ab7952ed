/** The codes by which each service's loss may show. Any other error is a finding, even during a fault. */
const LOSS_CODES = { database: ['CONNECTION_FAILED'], cache: ['CACHE_FAILED'], media: ['MEDIA_DISK_FAILED'] };

/** Whether one of this worker's own connections, to the service that failed, was cut while the step ran. */
const isExplained = (step, cuts) =>
  cuts.some(({ service, from, to }) => LOSS_CODES[service].includes(step.code) && from <= step.to && step.from <= to);

/** Yields what went wrong in a worker that no injected fault accounts for. */
export function* unexplained({ name, steps, cuts, exit, killed, hung, output }) {
  for (const step of steps) {
    if (step.outcome !== 'failed' || isExplained(step, cuts)) continue;
    yield `No fault explains this error in ${name} (${step.workload}): ${step.error}`;
  }
  const unfinished = steps.filter(({ outcome }) => outcome === 'interrupted');
  if (hung) yield `${name} did not end when asked. Unfinished steps: ${JSON.stringify(unfinished)}`;
  else if (exit !== (killed ? 'SIGKILL' : 0)) yield `${name} ended with ${exit}`;
  if (output) yield `${name} printed: ${output}`;
}
