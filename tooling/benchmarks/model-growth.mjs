// Ten times the rows must take at most twelve times as long.
import { medians, report } from './lib/turns.mjs';
import { openCatalogue } from './models/database.mjs';
import { JOB_TITLES } from './models/jobs.mjs';
import { startContender } from './models/start.mjs';

const ROUNDS = { warmUps: 6, rounds: 15 };
const LINEAR = { atMost: 12 };

async function growthOf(job, catalogues, module, options) {
  const [small, large] = await Promise.all(catalogues.map((catalogue) => startContender(catalogue, module, options)));
  const { once, tenfold } = await medians({ once: () => small.time(job), tenfold: () => large.time(job) }, ROUNDS);
  await Promise.all([small.close(), large.close()]);
  return tenfold / once;
}

async function measure(driver, catalogues) {
  for (const [job, title] of Object.entries(JOB_TITLES)) {
    if (report(`${driver}: ${title}, at ten times the size`, await growthOf(job, catalogues, 'flex'), LINEAR)) continue;
    const unpaused = await growthOf(job, catalogues, 'flex', { stopwatch: 'outsidePauses' });
    const floor = await growthOf(job, catalogues, 'floor');
    console.log(`  outside garbage collection: ${unpaused.toFixed(2)} times; the floor: ${floor.toFixed(2)} times`);
  }
}

for (const driver of ['better-sqlite3', 'postgres']) {
  const [small, large] = [await openCatalogue(driver, 1), await openCatalogue(driver, 10)];
  try {
    await measure(driver, [small, large]);
  } finally {
    await small.close();
    await large.close();
  }
}
