// A job adds a file, and may replace or remove it. Much content is shared, so that one process often adds what another
// is just removing the last item of.
import { Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { run as medusa } from '@medusa/cli';
import { bytesOf, createRandom } from '../random.mjs';
import { compare, groupBy, insist, possibleLast, settledSteps } from './history.mjs';
import { maybeInTransaction } from './transactions.mjs';

const ERA_STEPS = 60;

const dataOf = (content) =>
  Buffer.from(bytesOf(content, createRandom(content).pick([10, 2000, 80_000])).toString('hex'));

export async function run({ app: { library, storage }, random, subject, era, step }) {
  const pickContent = (own) => (random.oneIn(3) ? own : `shared ${era(ERA_STEPS)}`);
  const sourceOf = (content) => (random.oneIn(2) ? dataOf(content) : Readable.from([dataOf(content)]));
  const change = (facts, work) => step(facts, maybeInTransaction(storage, random, work));

  if (random.oneIn(30)) {
    await step({ storesNothing: true }, async () => {
      const { missing, damaged } = await library.verify();
      insist('The list of faulty items', [...missing, ...damaged], [[]]);
    });
  }

  let item;
  const first = pickContent(subject);
  const add = async () => (item = await library.add(sourceOf(first), { name: 'soak.txt', title: subject }));
  if (!(await change({ content: first }, add))) return;
  const second = pickContent(`${subject} again`);
  if (random.oneIn(3) && !(await change({ content: second }, () => library.replace(item.id, sourceOf(second))))) return;
  if (!random.oneIn(3)) await change({ content: null }, () => library.remove(item.id));
}

async function* verifyByCommand({ database, driver, media }) {
  let output = '';
  const sink = new Writable({ write: (text, _, done) => ((output += text), done()) });
  const args = [
    'media',
    'verify',
    '--deep',
    '--db',
    database,
    '--root',
    media,
    ...(driver ? ['--driver', driver] : []),
  ];
  const code = await medusa(args, { stdout: sink, stderr: sink, env: {} });
  if (code !== 0) yield `medusa media verify ended with ${code}: ${output}`;
}

export async function* check({ library, storage, urls }, steps) {
  yield* verifyByCommand(urls);
  // Cleaning up after the killed must not take a file that is needed, and must take all the others.
  await library.verify({ clean: true, olderThan: 0 });
  yield* compare('The list of files left over after cleaning', (await library.verify()).leftOver, [[]]);

  const rowsOf = groupBy(await storage.query('select id, title from p3_media'), 'title');
  const metaIds = new Set((await storage.query('select id from p3_media_meta')).map(({ id }) => id));
  for (const [subject, history] of groupBy(steps, 'subject')) {
    const found = [];
    for (const { id } of rowsOf.get(subject) ?? []) {
      const data = await library.read(id).then(buffer, (error) => error.code);
      const match = Buffer.isBuffer(data) && history.find(({ content }) => content && dataOf(content).equals(data));
      found.push({ content: match?.content ?? (match === false ? data : 'other bytes'), hasMeta: metaIds.delete(id) });
    }
    const allowed = possibleLast(history).map((step) =>
      step?.content ? [{ content: step.content, hasMeta: true }] : [],
    );
    yield* compare(`Item ${subject}`, found, allowed);
  }
  yield* compare('The list of meta rows without an item', [...metaIds], [[]]);
}

const damage = (finding, index, sql) => [
  finding,
  ({ storage }, steps) => {
    const kept = settledSteps(steps).filter(({ content }) => content);
    return storage.execute(`${sql} where title = ?`, [kept.at(index).subject]);
  },
];

export const sabotage = {
  'a lost item': damage(/^Item .* is \[\]/, 0, 'delete from p3_media'),
  'a row without its file': damage(/^medusa media verify ended/, 1, "update p3_media set path = 'files/00/gone'"),
};
