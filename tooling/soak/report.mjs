import { groupBy } from './workloads/history.mjs';

const SHOWN_FINDINGS = 8;

function tally(names) {
  const counts = new Map();
  for (const name of names.toSorted()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Array.from(counts, ([name, count]) => `${count} ${name}`).join(', ');
}

export function printRound({ faults, steps, findings, caught }) {
  const line = (label, text) => console.log(`  ${label.padEnd(11)} ${text}`);
  line(`${faults.length} faults`, tally(faults));
  for (const [workload, own] of [...groupBy(steps, 'workload')].sort(([a], [b]) => a.localeCompare(b))) {
    line(workload, tally(own.map(({ outcome }) => outcome)));
  }
  if (caught.length > 0) line('checks', `noticed all ${caught.length} kinds of deliberate damage`);
  for (const finding of findings.slice(0, SHOWN_FINDINGS)) line('FINDING', finding);
  if (findings.length > SHOWN_FINDINGS) line('', `and ${findings.length - SHOWN_FINDINGS} more`);
}
