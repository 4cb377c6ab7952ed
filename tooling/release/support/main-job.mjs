import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/scratch.mjs';
import { run } from './processes.mjs';

export const BOOKS_CSV = 'title,year\nEmma,1815\nGerminal,1885\n';

export const BOOKS = [
  { id: 1, title: 'Emma', year: 1815 },
  { id: 2, title: 'Germinal', year: 1885 },
];

/** Imports a file with the `medusa` that `project` has installed, and reads the rows back. */
export async function assertMainJob(project) {
  const cwd = scratchFolder();
  const medusa = (...args) => run(join(project, 'node_modules', '.bin', 'medusa'), args, { cwd });
  writeFileSync(join(cwd, 'books.csv'), BOOKS_CSV);
  await medusa('import', 'books.csv');
  assert.deepEqual(JSON.parse(await medusa('export', 'books', '--format', 'json')), BOOKS);
  const found = await medusa('query', 'select title from books where year > 1850', '--format', 'json');
  assert.deepEqual(JSON.parse(found), [{ title: 'Germinal' }]);

  // Each command loads its packages only when it is typed, so a missing one shows only then.
  const commands = [
    ...(await medusa('--help'))
      .split('Commands:')[1]
      .split('\n\n')[0]
      .matchAll(/^ {2}(\w+)/gm),
  ];
  assert.ok(commands.some(([, name]) => name === 'import'));
  for (const [, name] of commands) if (name !== 'help') await medusa(name, '--help');
}
