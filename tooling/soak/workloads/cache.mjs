// Jobs overwrite a few keys that all share, or write one of their own. Each entry names its writer, so that any reader
// can tell whether it is whole. The file cache gives a miss for a torn entry, so a miss after a write is a finding too.
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { bytesOf, createRandom } from '../random.mjs';
import { compare, groupBy, insist, isAcknowledged, isInDoubt } from './history.mjs';

const CLASS = 'soak';
const ERA_STEPS = 150;

function entryOf(subject) {
  const size = createRandom(subject).pick([0, 100, 5000, 70_000, 300_000]);
  return Buffer.concat([Buffer.from(`${subject}\n`), bytesOf(subject, size)]);
}

function describe(data) {
  if (!data) return 'a miss';
  const writer = data.subarray(0, 40).toString('latin1').split('\n')[0];
  return data.equals(entryOf(writer)) ? writer : 'torn';
}

function* piecesOf(data) {
  for (let at = 0; at < data.length; at += 16_384) yield data.subarray(at, at + 16_384);
}

export async function run({ app: { cache }, random, subject, era, step }) {
  const key = random.oneIn(3) ? subject : `shared ${era(ERA_STEPS)}`;
  const data = entryOf(subject);
  const put = () => cache.put(CLASS, key, data);
  const putStream = async () => pipeline(Readable.from(piecesOf(data)), await cache.putStream(CLASS, key));
  if (!(await step({ key }, random.pick([put, putStream])))) return;

  if (random.oneIn(20)) await step({ storesNothing: true }, () => cache.prune());

  const get = () => cache.get(CLASS, key);
  const getStream = () => cache.getStream(CLASS, key).then((stream) => stream && buffer(stream));
  const read = random.pick([get, getStream]);
  await step({ storesNothing: true }, async () => {
    const found = describe(await read());
    insist(`Entry "${key}"`, ['a miss', 'torn'].includes(found) ? found : 'whole', ['whole']);
  });
}

export async function* check({ cache }, steps) {
  for (const [key, writes] of groupBy(steps, 'key')) {
    const newest = Math.max(...writes.filter(isAcknowledged).map(({ from }) => from));
    // A write is out of the running once it has ended before an acknowledged one began.
    const allowed = writes.filter((write) => isInDoubt(write) || write.to >= newest).map(({ subject }) => subject);
    if (!writes.some(isAcknowledged)) allowed.push('a miss');
    yield* compare(`Entry "${key}"`, describe(await cache.get(CLASS, key)), allowed);
  }
}

const damage = (finding, index, change) => [
  finding,
  ({ cache }, steps) => change(cache, [...groupBy(steps.filter(isAcknowledged), 'key').keys()].at(index)),
];

export const sabotage = {
  'a lost entry': damage(/is 'a miss'/, 0, (cache, key) => cache.remove(CLASS, key)),
  'a torn entry': damage(/is 'torn'/, 1, async (cache, key) => {
    await cache.put(CLASS, key, (await cache.get(CLASS, key)).subarray(0, -1));
  }),
  "another's entry": damage(/is 'stranger'/, 2, (cache, key) => cache.put(CLASS, key, entryOf('stranger'))),
};
