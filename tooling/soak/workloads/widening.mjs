// All processes climb the same ladder of types on the same column at once, then move on to a new column.
import { createRandom } from '../random.mjs';
import { compare, groupBy, insist, isAcknowledged, isInDoubt } from './history.mjs';

const RUNG_STEPS = 25;
const RUNGS = 4;
const COLUMNS = 6;

const VALUES = {
  null: () => null,
  boolean: (random) => random.oneIn(2),
  integer: (random) => random.below(2 ** 40) - 2 ** 39,
  real: (random) => (random.below(2 ** 30) + 0.5) / 7,
  bigint: (random) => 2n ** 62n + BigInt(random.below(1000)),
  date: (random) => new Date(random.below(2 ** 41)),
  text: (random) => `00${random.below(1000)} "é" \\ 🐙`,
  binary: (random) => Buffer.from([0, 255, random.below(256)]),
  json: (random) => ({ list: [random.below(1000), null, 'x'], at: new Date(random.below(2 ** 41)) }),
};

/** `text` marks the ladders that pass through text, where a scalar may rightly have taken its text form. */
const LADDERS = [
  { rungs: ['null', 'integer', 'real', 'json'] },
  { rungs: ['integer', 'real', 'text', 'date'], text: true },
  { rungs: ['date', 'date', 'binary', 'json'] },
  { rungs: ['boolean', 'bigint', 'text', 'json'], text: true },
  { rungs: ['null', 'bigint', 'binary', 'json'] },
];

function planOf({ subject, era }) {
  const random = createRandom(subject);
  const place = Math.floor(era / RUNGS);
  const ladder = LADDERS[place % LADDERS.length];
  const type = ladder.rungs[random.oneIn(3) ? random.below((era % RUNGS) + 1) : era % RUNGS];
  const value = VALUES[type](random);
  const isScalar = !['null', 'binary', 'json'].includes(type);
  const asText = ladder.text && isScalar ? [type === 'date' ? value.toISOString() : String(value)] : [];
  return { table: `reading_${Math.floor(place / COLUMNS)}`, column: `c${place % COLUMNS}`, value, asText };
}

export async function run({ app: { repo }, random, subject, era, step }) {
  const facts = { era: era(RUNG_STEPS), updates: random.oneIn(3) };
  const { table, column, value, asText } = planOf({ subject, ...facts });
  const row = repo.create(table, { subject });
  const write = async () => {
    if (facts.updates) await repo.save(row);
    row[column] = value;
    await repo.save(row);
  };
  if (!(await step(facts, write))) return;
  await step({ storesNothing: true }, async () => {
    insist(`${table}.${column} of ${subject}`, (await repo.findByPk(table, row.id))?.[column], [value, ...asText]);
  });
}

const writesOf = (steps) => steps.map((step) => ({ ...step, ...planOf(step) }));

export async function* check({ repo, storage }, steps) {
  for (const [table, writes] of groupBy(writesOf(steps), 'table')) {
    const definition = await storage.schema.refresh(table);
    const rowsOf = groupBy(await repo.find(table), 'subject');
    for (const write of writes) {
      const { subject, column, value, asText } = write;
      const kind = definition?.column(column)?.kind;
      const forms = { text: asText.length > 0 ? asText : [value], json: [value, ...asText] }[kind] ?? [value];
      const found = (rowsOf.get(subject) ?? []).map((row) => row[column] ?? null);
      const unfinished = write.updates ? [[], [null]] : [[]];
      const allowed = [...forms.map((form) => [form]), ...(isInDoubt(write) ? unfinished : [])];
      yield* compare(`The list of values in ${table}.${column} for ${subject}`, found, allowed);
    }
  }
}

const damage = (index, statement) => [
  /^The list of values/,
  ({ storage }, steps) => {
    const write = writesOf(steps)
      .filter((step) => isAcknowledged(step) && step.value !== null)
      .at(index);
    return storage.execute(`${statement(write)} where subject = ?`, [write.subject]);
  },
];

export const sabotage = {
  'a lost row': damage(0, ({ table }) => `delete from ${table}`),
  'a lost value': damage(1, ({ table, column }) => `update ${table} set ${column} = null`),
};
