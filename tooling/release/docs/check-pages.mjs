import { existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { publicPackages, readManifest } from '../../scripts/packages.mjs';
import { scratchFolder } from '../../scripts/scratch.mjs';
import { root } from '../../scripts/workspace.mjs';
import { toEsModule, typeErrors } from '../support/compiler.mjs';
import { attempt } from '../support/processes.mjs';
import { readExamples } from './examples.mjs';

/** A project in which examples can import whatever `examples/` or any package can. */
function createProject() {
  const project = scratchFolder();
  for (const folder of [join(root, 'examples'), ...publicPackages().map(({ folder }) => folder)]) {
    const { name: own, dependencies, devDependencies } = readManifest(folder);
    for (const name of Object.keys({ [own]: '', ...dependencies, ...devDependencies })) {
      const link = join(project, 'node_modules', name);
      const target = name === own ? folder : join(folder, 'node_modules', name);
      if (existsSync(link) || !existsSync(target)) continue;
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(realpathSync(target), link, 'junction');
    }
  }
  return project;
}

function compile(examples) {
  for (const { file, source } of examples) writeFileSync(file, source);
  // One program is much quicker than many, but an example that widens a module's types must not help the others.
  const alone = examples.filter(({ source }) => /\bdeclare\s+(module|global)\b/.test(source));
  const groups = [examples.filter((example) => !alone.includes(example)), ...alone.map((example) => [example])];
  for (const group of groups.filter(({ length }) => length > 0)) {
    for (const { file, line, message } of typeErrors(group.map(({ file }) => file))) {
      group.find((example) => example.file === file).problems.push({ line, message });
    }
  }
}

async function execute({ file, page, line, runnable, problems }, seconds) {
  const cwd = file.replace(/\.mts$/, '');
  mkdirSync(cwd);
  writeFileSync(`${cwd}.mjs`, toEsModule(runnable, `${basename(page)}.ts`));
  const { code, stderr } = await attempt(process.execPath, ['--enable-source-maps', `${cwd}.mjs`], { cwd, seconds });
  if (code !== 0) problems.push({ line, message: `The example failed (${code}).\n${stderr}`.trimEnd() });
}

/**
 * Compiles and runs the examples in Markdown files. Gives `{ page, line, runnable, problems }` for each example,
 * and for each block that is marked wrongly.
 */
export async function checkPages(pages, { seconds = 120 } = {}) {
  const project = createProject();
  const examples = [];
  const mismarked = [];
  for (const page of pages) {
    const found = readExamples(readFileSync(page, 'utf8'));
    for (const problem of found.problems) mismarked.push({ page, line: problem.line, problems: [problem] });
    for (const example of found.examples) {
      examples.push({ ...example, page, file: join(project, `example-${examples.length}.mts`), problems: [] });
    }
  }
  compile(examples);
  const waiting = examples.filter(({ runnable, problems }) => runnable && problems.length === 0);
  const worker = async () => {
    while (waiting.length > 0) await execute(waiting.shift(), seconds);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  return [...mismarked, ...examples];
}
