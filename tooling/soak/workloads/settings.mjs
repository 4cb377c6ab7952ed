// Every job adds its name to a list that all share. Some also store a receipt, in the same transaction.
import { Settings } from '@medusa/storage-aggregate';
import { bytesOf } from '../random.mjs';
import { ROLL_BACK } from '../worker/journal.mjs';
import { compare, groupBy, isAcknowledged, possibleLast } from './history.mjs';

const ERA_STEPS = 200;

const settingsOf = (storage, era) => new Settings(`era ${era}`, { storage, defaults: { list: [] } });
const receiptOf = (subject) => ({ subject, at: new Date(0), large: 2n ** 70n, bytes: bytesOf(subject, 20) });

export async function run({ app: { storage }, random, subject, era, step }) {
  const facts = { era: era(ERA_STEPS), hasReceipt: random.oneIn(2) };
  const rollsBack = random.oneIn(6);
  const settings = settingsOf(storage, facts.era);
  const append = () => settings.update('list', (list) => [...list, subject]);
  const appendWithReceipt = async () => {
    await append();
    await settings.set(subject, receiptOf(subject));
    if (rollsBack) throw ROLL_BACK;
  };
  await step(facts, facts.hasReceipt ? () => storage.transaction(appendWithReceipt) : append);
}

const expected = (step) => ({ listed: step ? 1 : 0, receipt: step?.hasReceipt ? receiptOf(step.subject) : undefined });

export async function* check({ storage }, steps) {
  for (const [era, stepsOfEra] of groupBy(steps, 'era')) {
    const { list, ...receipts } = await settingsOf(storage, era).all();
    for (const step of stepsOfEra) {
      const found = { listed: list.filter((name) => name === step.subject).length, receipt: receipts[step.subject] };
      yield* compare(`Setting ${step.subject}`, found, possibleLast([step]).map(expected));
    }
  }
}

const damage = (index, change) => [
  /^Setting /,
  ({ storage }, steps) => {
    const { era, subject } = steps.filter(isAcknowledged).at(index);
    return settingsOf(storage, era).update('list', (list) => change(list, subject));
  },
];

export const sabotage = {
  'a lost update': damage(0, (list, subject) => list.filter((name) => name !== subject)),
  'an update made twice': damage(1, (list, subject) => [...list, subject]),
};
