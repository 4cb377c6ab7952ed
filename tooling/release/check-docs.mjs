// Compiles and runs the examples in the given Markdown files, or in all of the manual.
import { existsSync, readdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { publicPackages } from '../scripts/packages.mjs';
import { root } from '../scripts/workspace.mjs';
import { checkPages } from './docs/check-pages.mjs';

function manual() {
  const docs = readdirSync(join(root, 'docs'), { recursive: true }).filter((path) => path.endsWith('.md'));
  const readmes = [root, join(root, 'examples'), ...publicPackages().map(({ folder }) => folder)];
  return [
    ...readmes.map((folder) => join(folder, 'README.md')),
    join(root, 'CONTRIBUTING.md'),
    ...docs.sort().map((path) => join(root, 'docs', path)),
  ].filter(existsSync);
}

const named = process.argv.slice(2).map((path) => resolve(path));
const results = await checkPages(named.length > 0 ? named : manual());

for (const { page, line, runnable, problems } of results) {
  const path = relative(process.cwd(), page);
  if (problems.length === 0) console.log(`✔ ${path}:${line}${runnable ? '' : ' (compiled only)'}`);
  for (const problem of problems) console.log(`✖ ${path}:${problem.line} ${problem.message}`);
}
const failed = results.filter(({ problems }) => problems.length > 0).length;
console.log(`examples: ${results.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
