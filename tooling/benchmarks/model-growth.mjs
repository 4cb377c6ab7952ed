// Ten times the rows must take at most twelve times as long, and memory must stay level over many finds.
import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { connect, db, FlexRepository } from '@medusa/flex-model';
import { medians, report, seeded, timed } from './lib/turns.mjs';
import { Artist, Track } from './models/contenders/flex.mjs';
import { TRACK_FIELDS } from './models/data.mjs';
import { openCatalogue } from './models/database.mjs';
import { JOB_TITLES } from './models/jobs.mjs';
import { startContender } from './models/start.mjs';

const ROUNDS = { warmUps: 2, rounds: 9 };
const LINEAR = { atMost: 12 };
const FINDS = 1_000_000;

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

const repositoryOn = async ({ target }) => new FlexRepository(await connect(target.url, target.options));

async function hydrationTurn(catalogue) {
  const repo = await repositoryOn(catalogue);
  const rows = await repo.query(`select ${await repo.columns('artist', 'album', 'track')} from artist
    left join album on album.artist_id = artist.id left join track on track.album_id = album.id`);
  await repo.storage.close();
  const check = (artists) => {
    const tracks = artists.flatMap((artist) => artist.albums().fetch()).flatMap((album) => album.tracks().fetch());
    assert.equal(tracks.length, 3503 * catalogue.target.scale);
  };
  return () => timed(() => Artist.hydrateAll(rows), check);
}

/** Far more shapes of criteria than any cache keeps. */
async function memoryLevel(catalogue) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const repo = await repositoryOn(catalogue);
  const below = seeded(3);
  const field = () => TRACK_FIELDS[below(TRACK_FIELDS.length)];
  const marks = [];
  for (let find = 1; find <= FINDS; find++) {
    const id = 1 + below(3503);
    const where = db.and(db.eq(db.key('id'), id), db.ne(db.key('milliseconds'), -find));
    const condition = find % 10 === 0 ? `${find} > 0` : undefined;
    const select = [field(), field(), field()];
    const [track] = await repo.find(Track, { where, condition, select, order: field(), limit: 1 + below(50) });
    assert.equal(track.id, id);
    if (find % (FINDS / 5) !== 0) continue;
    // The driver frees a statement's own memory in a later turn of the event loop.
    collect();
    await new Promise((resolve) => setTimeout(resolve, 100));
    collect();
    marks.push(process.memoryUsage());
  }
  await repo.storage.close();
  for (const part of ['heapUsed', 'rss']) {
    const sizes = marks.map((mark) => (mark[part] / 2 ** 20).toFixed(0)).join(', ');
    report(`${part} over ${FINDS} varied finds (${sizes} MiB), last to first`, marks.at(-1)[part] / marks[0][part], {
      atMost: 1.2,
    });
  }
}

for (const driver of ['better-sqlite3', 'postgres']) {
  const [small, large] = [await openCatalogue(driver, 1), await openCatalogue(driver, 10)];
  try {
    if (driver === 'better-sqlite3') {
      await memoryLevel(small);
      const { once, tenfold } = await medians(
        { once: await hydrationTurn(small), tenfold: await hydrationTurn(large) },
        ROUNDS,
      );
      report('Hydrating ten times the joined rows', tenfold / once, LINEAR);
    }
    await jobGrowth(driver, small, large);
  } finally {
    await small.close();
    await large.close();
  }
}
