// Times `medusa --help` beside an empty Node.js process.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MEDUSA, middle, timeNode, workFolder } from './lib/command-line.mjs';

const ROUNDS = 41;
const TARGET = 2;

const empty = join(workFolder(), 'empty.js');
writeFileSync(empty, '');

const rounds = Array.from({ length: ROUNDS }, () => {
  const help = timeNode([MEDUSA, '--help']);
  assert.match(help.stdout, /Usage: medusa/);
  return { help: help.ms, node: timeNode([empty]).ms };
});
const [help, node] = [middle(rounds.map((round) => round.help)), middle(rounds.map((round) => round.node))];
console.log(
  `medusa --help ${help.toFixed(0)} ms, empty Node.js ${node.toFixed(0)} ms: ${(help / node).toFixed(2)} times (target: at most ${TARGET})`,
);
if (!(help / node <= TARGET)) process.exitCode = 1;
