import { inspect, isDeepStrictEqual } from 'node:util';

export const isAcknowledged = (step) => step.outcome === 'acknowledged';
export const isInDoubt = (step) => step.outcome === 'failed' || step.outcome === 'interrupted';

export function groupBy(items, name) {
  const groups = new Map();
  for (const item of items) (groups.get(item[name]) ?? groups.set(item[name], []).get(item[name])).push(item);
  return groups;
}

/** Of one subject's steps, those that may have had the last word. `undefined` stands for none of them. */
export const possibleLast = (steps) => [steps.findLast(isAcknowledged), ...steps.filter(isInDoubt)];

/** The last step of each subject whose fate is certain. */
export const settledSteps = (steps) =>
  [...groupBy(steps, 'subject').values()].map((own) => own.at(-1)).filter(isAcknowledged);

const show = (value) => inspect(value, { depth: 5, breakLength: Infinity, compact: true });

/** Yields a finding unless `found` is one of `allowed`. */
export function* compare(what, found, allowed) {
  if (allowed.some((value) => isDeepStrictEqual(found, value))) return;
  yield `${what} is ${show(found)}, and should be ${allowed.map(show).join(' or ')}`;
}

/** The same, inside a worker's step. */
export function insist(what, found, allowed) {
  for (const finding of compare(what, found, allowed)) throw new Error(finding);
}
