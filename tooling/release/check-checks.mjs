// Shows that the other checks can fail, and that the rehearsal's guards hold.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { scratchFolder } from '../scripts/scratch.mjs';
import { differences, generateReports } from './api/reports.mjs';
import { checkPages } from './docs/check-pages.mjs';
import { readExamples } from './docs/examples.mjs';
import { run } from './support/processes.mjs';
import { refuseOwnRegistries, startRegistry } from './support/registry.mjs';

const page = (...blocks) => blocks.map(([info, code]) => `\`\`\`${info}\n${code}\n\`\`\`\n`).join('\n');

async function problemsIn(markdown, options) {
  const file = join(scratchFolder(), 'page.md');
  writeFileSync(file, markdown);
  return (await checkPages([file], options)).flatMap(({ problems }) => problems.map((p) => `${p.line} ${p.message}`));
}

describe('doc examples', () => {
  test('fail on a type error or a throw, at the line in the page, and only then', async () => {
    const problems = await problemsIn(
      page(
        ['ts', 'const one = await Promise.resolve(1);'],
        ['ts continued', 'throw new Error(`thrown ${one}`);'],
        ['ts no-run', 'export const identity = (value) => value;'],
        ['ts', "import { readdirSync } from 'node:fs'; process.exitCode = readdirSync('.').length;"],
        ['ts continued no-run', "throw new Error(readdirSync('.').join());"],
        ['sh', 'not TypeScript'],
      ),
    );
    assert.equal(problems.length, 2, problems.join('\n'));
    assert.match(problems[0], /^1 The example failed \(1\).*thrown 1.*page\.md\.ts:6:/s);
    assert.match(problems[1], /^10 TS7006/);
  });

  test('fail when they never end', async () => {
    const problems = await problemsIn(page(['ts', 'setInterval(() => {}, 1000);']), { seconds: 1 });
    assert.deepEqual(problems, ['1 The example failed (still running after 1 s).']);
  });

  test('are found inside lists', () => {
    assert.equal(readExamples('1. Do this:\n\n   ```ts\n   go();\n   ```\n').examples[0].source, '\n\n\ngo();\n');
  });

  test('cannot go unchecked through a wrong mark', () => {
    for (const infos of [['typescript'], ['ts norun'], ['ts continued'], ['ts no-run', 'ts continued']]) {
      assert.equal(readExamples(page(...infos.map((info) => [info, 'go();']))).problems.length, 1, infos.join());
    }
  });
});

test('an API report notices a new entry point, and a change to a type that is only mentioned', async () => {
  const folder = scratchFolder();
  const manifest = { name: 'sample', version: '1.0.0', exports: { '.': { types: './dist/index.d.ts' } } };
  const built = { name: manifest.name, folder, manifest };
  const declare = (type) =>
    writeFileSync(
      join(folder, 'dist', 'index.d.ts'),
      `interface Options { size: ${type} }\nexport declare function open(options: Options): void;\nexport {};\n`,
    );
  const changes = () => differences(built, generateReports(built));
  mkdirSync(join(folder, 'dist'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  declare('number');
  assert.equal(await changes(), 'Missing: index.api.md');

  cpSync(generateReports(built), join(folder, 'api'), { recursive: true });
  assert.equal(await changes(), '');

  declare('string');
  manifest.exports['./extra'] = manifest.exports['.'];
  const found = await changes();
  assert.match(found, /^-.*size: number/m);
  assert.match(found, /extra\.api\.md/);
});

describe('publishing in a check', () => {
  test('refuses a package that names a registry of its own', () => {
    for (const key of ['registry', '@medusa:registry']) {
      const packages = [{ name: '@medusa/sample', manifest: { publishConfig: { access: 'public', [key]: 'other' } } }];
      assert.throws(() => refuseOwnRegistries(packages), new RegExp(`sets publishConfig.${key}`));
    }
  });

  test("goes to the check's registry, whatever the user's environment names", async (t) => {
    const users = await startRegistry();
    t.after(() => users.stop());
    process.env['npm_config_@medusa:registry'] = users.url;
    t.after(() => delete process.env['npm_config_@medusa:registry']);
    const own = await startRegistry();
    t.after(() => own.stop());
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ name: '@medusa/sample', version: '1.0.0' }));

    await run('npm', ['publish'], { cwd, env: own.env });

    assert.deepEqual(await own.versions('@medusa/sample'), ['1.0.0']);
    assert.deepEqual(users.requests, []);
  });
});
