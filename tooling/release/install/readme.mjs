import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeBlocks } from '../docs/examples.mjs';

/** What a package's README tells a newcomer to do: the packages to install, and the first example. */
export function firstSteps({ name, folder }) {
  const blocks = codeBlocks(readFileSync(join(folder, 'README.md'), 'utf8'));
  const command = blocks.find(({ language }) => language === 'sh')?.code.match(/^npm install ([^#\n]+)/m);
  const specs = command?.[1].split(' ').filter((word) => word && !word.startsWith('-'));
  assert.ok(specs?.includes(name), `The first sh block of the README must hold: npm install ${name}`);
  const example = blocks.find(({ language }) => language === 'ts');
  assert.ok(example?.marks.length === 0, 'The README needs a first ts block that can be run.');
  return { specs, example: example.code };
}
