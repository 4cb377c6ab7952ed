// Packs the given packages, or all, and uses each as a stranger would: from a registry, in an empty folder.
import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { entryPoints, publicPackages, selectPackages } from '../scripts/packages.mjs';
import { scratchFolder } from '../scripts/scratch.mjs';
import { pack } from '../scripts/tarballs.mjs';
import { peerUses } from './install/peer-uses.mjs';
import { firstSteps } from './install/readme.mjs';
import { RESOLUTIONS, toCommonJs, toEsModule, typeErrors } from './support/compiler.mjs';
import { assertMainJob } from './support/main-job.mjs';
import { run } from './support/processes.mjs';
import { createProject, install, runIn } from './support/project.mjs';
import { refuseOwnRegistries, startRegistry } from './support/registry.mjs';

const named = process.argv.slice(2);
const selected = selectPackages(named);
refuseOwnRegistries(publicPackages());
const tarballs = pack(scratchFolder());
const registry = await startRegistry();
for (const file of Object.values(tarballs))
  await run('npm', ['publish', file], { cwd: scratchFolder(), env: registry.env });

const tool = (name, args) => run(join(import.meta.dirname, 'node_modules', '.bin', name), args);

/** Compiles `sources`, by file name, together with the declarations of the installed Medusa packages. */
function assertCompiles(project, sources) {
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(project, name), source);
  const files = Object.keys(sources).map((name) => join(project, name));
  const alsoIn = join(project, 'node_modules', '@medusa');
  for (const resolution of Object.keys(RESOLUTIONS)) {
    assert.deepEqual({ [resolution]: typeErrors(files, { resolution, alsoIn }) }, { [resolution]: [] });
  }
}

const sameByImportAndRequire = (specifier) => `
  const assert = require('node:assert/strict');
  const required = require('${specifier}');
  assert.notDeepEqual(Object.keys(required), []);
  import('${specifier}').then((imported) => {
    for (const name of Object.keys(required)) assert.equal(imported[name], required[name], name + ' differs');
  });`;

const printFailure = (expression) => `
  (async () => await ${expression})().then(
    () => console.log('no error'),
    (error) => console.log(error.code, error.message),
  ).finally(() => process.exit());`;

function describePackage(built) {
  const { name, manifest } = built;
  const project = createProject(registry);
  const specifiers = entryPoints(built).map(({ specifier }) => specifier);

  test('passes publint', () => tool('publint', ['run', tarballs[name], '--strict']));

  // The node16 profile leaves out only TypeScript's "node10" resolution, which knows no `exports`.
  test('passes attw', () => tool('attw', [tarballs[name], '--profile', 'node16', '--no-definitely-typed']));

  test('installs alone, with its README and licence', async () => {
    await install(project, [name]);
    for (const file of ['README.md', 'LICENSE']) assert.ok(existsSync(join(project, 'node_modules', name, file)), file);
  });

  test('has the same exports by import and by require', async () => {
    for (const specifier of specifiers) await runIn(project, 'exports.cjs', sameByImportAndRequire(specifier));
  });

  test('has declarations that compile with no optional peer', () => {
    const source = specifiers.map((specifier, n) => `export * as entry${n} from '${specifier}';`).join('\n');
    assertCompiles(project, { 'entries.mts': source, 'entries.cts': source });
  });

  test("runs its README's first example by import and by require, and compiles it", async () => {
    const { specs, example } = firstSteps(built);
    if (specs.length > 1) await install(project, specs);
    await runIn(project, 'example.mjs', toEsModule(example));
    await runIn(project, 'example.cjs', toCommonJs(example));
    assertCompiles(project, { 'example.mts': example });
  });

  if (manifest.bin) test('gives a command that runs the main job', () => assertMainJob(project));

  for (const peer of Object.keys(manifest.peerDependenciesMeta ?? {})) {
    test(`names the install command when ${peer} is missing`, async () => {
      const use = peerUses(new URL(registry.url).host)[name]?.[peer];
      assert.ok(use, `Add a use of ${peer} by ${name} to tooling/release/install/peer-uses.mjs.`);
      if (existsSync(join(project, 'node_modules', peer))) {
        await run('npm', ['uninstall', '--ignore-scripts', '--omit=peer', peer], { cwd: project });
      }
      const printed = await runIn(project, 'peer.cjs', printFailure(use));
      assert.match(printed, new RegExp(`^MISSING_PEER .*npm install ${peer}$`, 'm'));
    });
  }
}

describe('installing', () => {
  after(() => registry.stop());

  for (const built of selected) describe(built.name, () => describePackage(built));

  if (named.length > 0) return;
  test('the tarballs together give a command that runs the main job, with none in the registry', async (t) => {
    const empty = await startRegistry();
    t.after(() => empty.stop());
    const project = createProject(empty);
    await install(project, Object.values(tarballs));
    await assertMainJob(project);
  });
});
