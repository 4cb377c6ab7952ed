// A team, its members and their tags. The team names its captain and each member the next, which makes two cycles.
// A job saves a team, then revises the whole of it a few times, and may delete it. Each era has new tables.
import { belongsTo, Flex, hasMany, manyMany } from '@medusa/flex-model';
import { createRandom } from '../random.mjs';
import { compare, groupBy, possibleLast, settledSteps } from './history.mjs';
import { maybeInTransaction } from './transactions.mjs';

const ERA_STEPS = 300;
const classesByEra = [];

function classesOf(era) {
  class Team extends Flex {
    static table = `team_${era}`;
    static relations = {
      captain: belongsTo(() => Member, 'captain_id'),
      members: hasMany(() => Member, 'team_id', { onRemove: 'delete' }),
      tags: manyMany(() => Tag, `link_${era}(team_id, tag_id)`),
    };
  }
  class Member extends Flex {
    static table = `member_${era}`;
    static relations = { next: belongsTo(() => Member, 'next_id') };
  }
  class Tag extends Flex {
    static table = `tag_${era}`;
  }
  return (classesByEra[era] ??= { Team, Member, Tag });
}

/** Each revision drops the first member and adds one, and links new tags in place of the old, and one that all share. */
function planOf({ subject, revision }) {
  const size = createRandom(subject).between(1, 6);
  const members = Array.from({ length: size }, (_, index) => `m${revision + index}`);
  return { members, tags: [`${subject} ${revision}a`, `${subject} ${revision}b`], sharedTag: `all ${revision}` };
}

async function save(repo, step, sharedTag) {
  const { subject, era, revision, reloads } = step;
  const { Team, Member, Tag } = classesOf(era);
  const plan = planOf(step);
  const team =
    revision === 0
      ? Team.build({ subject })
      : await repo.findOne(Team, { where: { subject }, with: reloads ? ['members', 'tags'] : 'members' });
  const present = revision === 0 ? [] : team.members().fetch();
  const members = plan.members.map((name) => present.find((it) => it.name === name) ?? Member.build({ subject, name }));
  members.forEach((member, index) => Object.assign(member, { revision, next: members[(index + 1) % members.length] }));
  Object.assign(team, { revision, captain: members.at(-1) });
  team.setMembers(members);
  team.setTags([sharedTag, ...plan.tags.map((name) => Tag.build({ subject, name }))]);
  if (!(await repo.save(team))) throw new Error('save() gave false');
}

async function remove(repo, { subject, era }) {
  const { Team, Tag } = classesOf(era);
  const team = await repo.findOne(Team, { where: { subject }, with: 'members' });
  await repo.deleteCollection([team, ...team.members(), ...(await repo.find(Tag, { where: { subject } }))]);
}

export async function run({ app: { repo, storage }, random, subject, era: eraOf, step }) {
  const era = eraOf(ERA_STEPS);
  const revisions = random.between(1, 3);
  for (let revision = 0; revision < revisions; revision++) {
    const facts = { subject, era, revision, reloads: random.oneIn(2) };
    const sharedTag = classesOf(era).Tag.build({ name: planOf(facts).sharedTag });
    const work = () => save(repo, facts, sharedTag);
    // The first revision may change the schema, which MariaDB cannot do inside a transaction.
    const saveGraph = revision === 0 ? work : maybeInTransaction(storage, random, work);
    if (!(await step(facts, () => repo.upsert(sharedTag, { by: 'name' }).then(saveGraph)))) return;
  }
  if (random.oneIn(4)) await step({ era, deletes: true }, () => remove(repo, { subject, era }));
}

function expected(step) {
  if (!step || step.deletes) return { teams: [], members: [], tagRows: 0 };
  const { revision } = step;
  const { members, tags, sharedTag } = planOf(step);
  return {
    teams: [{ revision, captain: members.at(-1), tags: [sharedTag, ...tags] }],
    members: members.map((name, index) => ({
      name,
      revision,
      next: members[(index + 1) % members.length],
      team: step.subject,
    })),
    tagRows: 2 * (revision + 1),
  };
}

/** By plain SQL, so that a fault in loading cannot hide one in saving. */
async function readEra(storage, era) {
  const rowsOf = async (table) =>
    (await storage.schema.refresh(table)) ? storage.query(`select * from ${table}`) : [];
  const [teams, members, tags, links] = await Promise.all(
    ['team', 'member', 'tag', 'link'].map((name) => rowsOf(`${name}_${era}`)),
  );
  const [teamById, memberById, tagById] = [teams, members, tags].map((rows) => new Map(rows.map((it) => [it.id, it])));
  const [teamsOf, membersOf, tagsOf] = [teams, members, tags].map((rows) => groupBy(rows, 'subject'));
  const linksOf = groupBy(links, 'team_id');
  const memberName = (id, subject) => (memberById.get(id)?.subject === subject ? memberById.get(id).name : undefined);
  const graphOf = (subject) => ({
    teams: (teamsOf.get(subject) ?? []).map(({ id, revision, captain_id }) => ({
      revision,
      captain: memberName(captain_id, subject),
      tags: (linksOf.get(id) ?? []).map(({ tag_id }) => tagById.get(tag_id)?.name).sort(),
    })),
    members: (membersOf.get(subject) ?? [])
      .map(({ name, revision, next_id, team_id }) => ({
        name,
        revision,
        next: memberName(next_id, subject),
        team: teamById.get(team_id)?.subject,
      }))
      .sort((a, b) => a.name.localeCompare(b.name)),
    tagRows: tagsOf.get(subject)?.length ?? 0,
  });
  const subjects = [...teamsOf.keys(), ...membersOf.keys(), ...tagsOf.keys()].filter(Boolean);
  return { graphOf, subjects, strayLinks: links.filter(({ team_id }) => !teamById.has(team_id)) };
}

export async function* check({ storage }, steps) {
  for (const [era, stepsOfEra] of groupBy(steps, 'era')) {
    const { graphOf, subjects, strayLinks } = await readEra(storage, era);
    const histories = groupBy(stepsOfEra, 'subject');
    for (const subject of new Set([...histories.keys(), ...subjects])) {
      yield* compare(`Graph ${subject}`, graphOf(subject), possibleLast(histories.get(subject) ?? []).map(expected));
    }
    yield* compare(`The list of links without a team in link_${era}`, strayLinks, [[]]);
  }
}

const damage = (index, statements) => [
  /^Graph /,
  async ({ storage }, steps) => {
    const { era, subject } = settledSteps(steps)
      .filter(({ deletes }) => !deletes)
      .at(index);
    for (const sql of statements(era)) await storage.execute(sql, [subject]);
  },
];

const unlink = (era) => `delete from link_${era} where team_id in (select id from team_${era} where subject = ?)`;

export const sabotage = {
  'a lost graph': damage(0, (era) => [
    unlink(era),
    ...['team', 'member', 'tag'].map((name) => `delete from ${name}_${era} where subject = ?`),
  ]),
  'an open cycle': damage(1, (era) => [`update team_${era} set captain_id = null where subject = ?`]),
  'lost links': damage(2, (era) => [unlink(era)]),
};
