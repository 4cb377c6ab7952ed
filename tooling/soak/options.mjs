import { parseArgs } from 'node:util';
import { TARGETS } from '@medusa/testing';
import { WORKLOADS } from './workloads/index.mjs';

const CHOICES = { only: TARGETS.map(({ name }) => name), workloads: Object.keys(WORKLOADS) };
const DEFAULTS = { seed: '1', faults: '60', workers: '4', ...CHOICES };

export function readOptions(args) {
  const options = Object.entries(DEFAULTS).map(([name, value]) => [name, { type: 'string', default: String(value) }]);
  const { values } = parseArgs({ args, options: { ...Object.fromEntries(options), keep: { type: 'boolean' } } });
  const refuse = (name, wanted) => {
    throw new Error(`--${name} must be ${wanted}, got "${values[name]}".`);
  };
  const count = (name, least) =>
    /^\d+$/.test(values[name]) && Number(values[name]) >= least
      ? Number(values[name])
      : refuse(name, `a whole number from ${least}`);
  const list = (name) =>
    values[name].split(',').every((item) => CHOICES[name].includes(item))
      ? [...new Set(values[name].split(','))]
      : refuse(name, `some of ${CHOICES[name]}`);
  return {
    seed: values.seed,
    keep: values.keep,
    faults: count('faults', 1),
    workers: count('workers', 2),
    targets: TARGETS.filter(({ name }) => list('only').includes(name)),
    workloads: list('workloads'),
  };
}
