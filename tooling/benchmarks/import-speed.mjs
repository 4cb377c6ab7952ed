// Imports a CSV of 1,000,000 rows into SQLite, beside the bare parser feeding a prepared insert on the same driver.
// Usage: node import-speed.mjs [rounds]
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MEDUSA, checkOrders, middle, timeNode, workFolder } from './lib/command-line.mjs';
import { writeOrders } from './lib/orders-csv.mjs';

const ROWS = 1_000_000;
const ROUNDS = Number(process.argv[2] ?? 3);
const TARGET = 2;
const BARE = fileURLToPath(new URL('lib/bare-import.mjs', import.meta.url));

const folder = workFolder();
const [csv, database] = [join(folder, 'orders.csv'), join(folder, 'orders.db')];
const quantities = writeOrders(csv, ROWS);

function seconds(args) {
  const { ms } = timeNode(args);
  checkOrders(database, ROWS, quantities);
  return ms / 1000;
}

for (const driver of ['better-sqlite3', 'sqlite3']) {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    bare: seconds([BARE, driver, csv, database]),
    medusa: seconds([MEDUSA, 'import', csv, '--db', database, '--driver', driver]),
  }));
  const [bare, medusa] = [middle(rounds.map((round) => round.bare)), middle(rounds.map((round) => round.medusa))];
  const ratio = medusa / bare;
  console.log(
    `${driver}: medusa ${medusa.toFixed(1)} s, bare ${bare.toFixed(1)} s: ${ratio.toFixed(2)} times (target: at most ${TARGET})`,
  );
  if (!(ratio <= TARGET)) process.exitCode = 1;
}
