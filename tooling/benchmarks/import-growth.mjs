// Imports 100,000 and 1,000,000 rows into SQLite, and compares their time and peak memory.
// The ids are out of order, which is the harder case. Usage: node import-growth.mjs [rounds]
import { join } from 'node:path';
import { MEDUSA, checkOrders, middle, timeNode, workFolder } from './lib/command-line.mjs';
import { writeOrders } from './lib/orders-csv.mjs';

const ROUNDS = Number(process.argv[2] ?? 3);
const MAX_GROWTH = 12;
const MAX_MEGABYTES = 250;
const REPORT_MEMORY = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

const folder = workFolder();
const database = join(folder, 'orders.db');
const files = [100_000, 1_000_000].map((rows) => {
  const csv = join(folder, `${rows}.csv`);
  return { rows, csv, quantities: writeOrders(csv, rows, { shuffled: true }) };
});

function measure({ rows, csv, quantities }, driver) {
  const args = ['import', csv, '--table', 'orders', '--db', database, '--driver', driver];
  const { ms, stderr } = timeNode(['--import', REPORT_MEMORY, MEDUSA, ...args]);
  checkOrders(database, rows, quantities);
  return { seconds: ms / 1000, megabytes: (Number(stderr) * 1024) / 1e6 };
}

for (const driver of ['sqlite3', 'better-sqlite3']) {
  const rounds = Array.from({ length: ROUNDS }, () => files.map((file) => measure(file, driver)));
  const [small, large] = files.map((_, index) => middle(rounds.map((round) => round[index].seconds)));
  const megabytes = Math.max(...rounds.map((round) => round[1].megabytes));
  console.log(
    `${driver}: ${small.toFixed(1)} s, then ${large.toFixed(1)} s: ${(large / small).toFixed(1)} times (target: at most ` +
      `${MAX_GROWTH}); peak memory ${megabytes.toFixed(0)} MB (target: under ${MAX_MEGABYTES})`,
  );
  if (!(large / small <= MAX_GROWTH && megabytes < MAX_MEGABYTES)) process.exitCode = 1;
}
