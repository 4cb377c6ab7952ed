// Memory must stay level over many finds.
import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { connect, db, FlexRepository } from '@medusa/flex-model';
import { report, seeded } from './lib/turns.mjs';
import { Track } from './models/contenders/flex.mjs';
import { TRACK_FIELDS } from './models/data.mjs';
import { openCatalogue } from './models/database.mjs';

const FINDS = 1_000_000;

/** Far more shapes of criteria than any cache keeps. */
async function memoryLevel(catalogue) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const repo = new FlexRepository(await connect(catalogue.target.url, catalogue.target.options));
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

const catalogue = await openCatalogue('better-sqlite3');
await memoryLevel(catalogue).finally(catalogue.close);
