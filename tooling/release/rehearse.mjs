// Makes three releases with the scripts of the Release workflow, in a scratch copy, to a Verdaccio on loopback.
import assert from 'node:assert/strict';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { publicPackages, readManifest } from '../scripts/packages.mjs';
import { copyOfWorkspace } from '../scripts/scratch.mjs';
import { root } from '../scripts/workspace.mjs';
import { commitAll, GIT_ENVIRONMENT } from './support/git.mjs';
import { assertMainJob } from './support/main-job.mjs';
import { run, userEnvironment } from './support/processes.mjs';
import { createProject, install, runIn } from './support/project.mjs';
import { refuseOwnRegistries, startRegistry } from './support/registry.mjs';

const CHANGED = '@medusa/version';

const copy = copyOfWorkspace();
writeFileSync(join(copy, '.npmrc'), '');
await commitAll(copy, 'The sources');

// Installing is the one step in the copy that may reach the user's registry. Nothing there needs a native module.
const installing = { cwd: copy, env: { ...userEnvironment(), npm_config_ignore_scripts: 'true' } };
await run(process.execPath, ['tooling/scripts/task.mjs', 'changeset', '--version'], installing);
const findPnpm = [
  '--yes',
  '--prefer-offline',
  '--package',
  readManifest(root).packageManager,
  '--call',
  'echo "$PATH"',
];
const pathWithPnpm = (await run('npx', findPnpm, installing)).trim();

const registry = await startRegistry();
const workflow = { GITHUB_SERVER_URL: 'https://example.invalid', GITHUB_REPOSITORY: 'rehearsal/medusa' };
const env = { ...registry.env, ...GIT_ENVIRONMENT, ...workflow, PATH: pathWithPnpm };
const script = (name) => run('pnpm', ['run', name], { cwd: copy, env });

const versionsInCopy = () => new Map(publicPackages(copy).map(({ name, manifest }) => [name, manifest.version]));

async function published() {
  const lists = publicPackages(copy).map(async ({ name }) =>
    (await registry.versions(name)).map((v) => `${name}@${v}`),
  );
  return (await Promise.all(lists)).flat();
}

async function applyChangesets() {
  await script('release:version');
  await commitAll(copy, 'Version packages');
}

/** Publishes, and gives what is new in the registry as `name@version`. */
async function publish() {
  refuseOwnRegistries(publicPackages(copy));
  const before = await published();
  await script('release:publish');
  return (await published()).filter((release) => !before.includes(release)).sort();
}

/** Releases a new export of one package, and checks that exactly `expected` are bumped and published. */
async function releaseChange(bump, expected) {
  const before = versionsInCopy();
  appendFileSync(join(copy, 'packages', 'version', 'src', 'index.ts'), `export const ${bump}Change = '${bump}';\n`);
  writeFileSync(join(copy, '.changeset', 'rehearsal.md'), `---\n'${CHANGED}': ${bump}\n---\n\nRehearse a ${bump}.\n`);
  await applyChangesets();

  const bumped = [...versionsInCopy()].filter(([name, version]) => version !== before.get(name));
  assert.deepEqual(bumped.map(([name]) => name).sort(), expected.toSorted());
  assert.deepEqual(await publish(), bumped.map((release) => release.join('@')).sort());
}

/** Installs the command into a clean project, which must bring the newest version of all that it depends on. */
async function assertUsersGet(bump) {
  const project = createProject(registry);
  await install(project, ['@medusa/cli']);
  const scope = join(project, 'node_modules', '@medusa');
  for (const { name, version, repository } of readdirSync(scope).map((id) => readManifest(join(scope, id)))) {
    assert.equal(version, versionsInCopy().get(name), name);
    assert.equal(repository.url, 'git+https://example.invalid/rehearsal/medusa.git');
  }
  assert.equal(await runIn(project, 'change.cjs', `console.log(require('${CHANGED}').${bump}Change)`), `${bump}\n`);
  assert.ok(readFileSync(join(scope, 'version', 'CHANGELOG.md'), 'utf8').includes(`Rehearse a ${bump}.`));
  await assertMainJob(project);
}

describe('a release, rehearsed', () => {
  after(() => registry.stop());

  test('the first release publishes every package', async () => {
    if (readdirSync(join(copy, '.changeset')).some((file) => file.endsWith('.md'))) await applyChangesets();
    assert.deepEqual(await publish(), [...versionsInCopy()].map((release) => release.join('@')).sort());
  });

  test('with no new version, nothing is published', async () => assert.deepEqual(await publish(), []));

  test(`a patch to ${CHANGED} releases it alone`, () => releaseChange('patch', [CHANGED]));
  test('a clean project gets the patch', () => assertUsersGet('patch'));

  test(`a major change to ${CHANGED} also releases the packages that depend on it directly, and no other`, () => {
    const dependents = publicPackages(copy).filter(({ manifest }) => manifest.dependencies?.[CHANGED]);
    assert.notEqual(dependents.length, 0);
    return releaseChange('major', [CHANGED, ...dependents.map(({ name }) => name)]);
  });
  test('a clean project gets the major change', () => assertUsersGet('major'));
});
