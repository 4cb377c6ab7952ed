// Ten times the rows must take at most twelve times as long.
import { medians, report } from './lib/turns.mjs';
import { openCatalogue } from './models/database.mjs';
import { JOB_TITLES } from './models/jobs.mjs';
import { startContender } from './models/start.mjs';

const ROUNDS = { warmUps: 2, rounds: 9 };
const LINEAR = { atMost: 12 };

async function jobGrowth(driver, small, large) {
  const contenders = [await startContender(small, 'flex'), await startContender(large, 'flex')];
  for (const [job, title] of Object.entries(JOB_TITLES)) {
    const { once, tenfold } = await medians(
      { once: () => contenders[0].time(job), tenfold: () => contenders[1].time(job) },
      ROUNDS,
    );
    report(`${driver}: ${title}, at ten times the size`, tenfold / once, LINEAR);
  }
  for (const contender of contenders) await contender.close();
}

for (const driver of ['better-sqlite3', 'postgres']) {
  const [small, large] = [await openCatalogue(driver, 1), await openCatalogue(driver, 10)];
  try {
    await jobGrowth(driver, small, large);
  } finally {
    await small.close();
    await large.close();
  }
}
