// Installs the sources as they are now with `npm install git+file://…`, with nothing prepared or spared.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { copyOfWorkspace, scratchFolder } from '../scripts/scratch.mjs';
import { commitAll } from './support/git.mjs';
import { assertMainJob } from './support/main-job.mjs';
import { run, userEnvironment } from './support/processes.mjs';
import { createProject } from './support/project.mjs';
import { startRegistry } from './support/registry.mjs';

/** A project's .npmrc does not reach the installs that npm starts in other folders. The global settings do. */
async function scopeEverywhere(registry, project) {
  const present = (await run('npm', ['config', 'get', 'globalconfig'], { cwd: project })).trim();
  const file = join(scratchFolder(), 'npmrc');
  writeFileSync(
    file,
    `${existsSync(present) ? readFileSync(present, 'utf8') : ''}\n@medusa:registry=${registry.url}\n`,
  );
  return { ...userEnvironment(), npm_config_globalconfig: file };
}

test('npm install git+file://… gives a command that runs the main job, and fetches no @medusa package', async (t) => {
  const registry = await startRegistry();
  t.after(() => registry.stop());
  const repository = copyOfWorkspace();
  await commitAll(repository, 'The sources');
  const project = createProject(registry);

  const env = await scopeEverywhere(registry, project);
  await run('npm', ['install', `git+${pathToFileURL(repository)}`], { cwd: project, env, seconds: 1800 });

  assert.deepEqual(registry.requests, []);
  await assertMainJob(project);
});
