// Hydrating ten times the joined rows must take at most twelve times as long.
import assert from 'node:assert/strict';
import { connect, FlexRepository } from '@medusa/flex-model';
import { outsidePauses, wallTime } from './lib/stopwatches.mjs';
import { medians, report, timed } from './lib/turns.mjs';
import { Artist } from './models/contenders/flex.mjs';
import { openCatalogue } from './models/database.mjs';

async function hydrationTurn(catalogue) {
  const repo = new FlexRepository(await connect(catalogue.target.url, catalogue.target.options));
  const rows = await repo.query(`select ${await repo.columns('artist', 'album', 'track')} from artist
    left join album on album.artist_id = artist.id left join track on track.album_id = album.id`);
  await repo.storage.close();
  const check = (artists) => {
    const tracks = artists.flatMap((artist) => artist.albums().fetch()).flatMap((album) => album.tracks().fetch());
    assert.equal(tracks.length, 3503 * catalogue.target.scale);
  };
  return (stopwatch) => timed(() => Artist.hydrateAll(rows), check, stopwatch);
}

const turns = [];
for (const scale of [1, 10, 100]) {
  const catalogue = await openCatalogue('better-sqlite3', scale);
  turns.push(await hydrationTurn(catalogue).finally(catalogue.close));
}

async function growthFrom(index, stopwatch) {
  const pair = { once: () => turns[index](stopwatch), tenfold: () => turns[index + 1](stopwatch) };
  const { once, tenfold } = await medians(pair, { warmUps: 6, rounds: 15 });
  return tenfold / once;
}

for (const [index, from] of ['3,503', '35,030'].entries()) {
  if (report(`Hydrating ten times ${from} tracks`, await growthFrom(index, wallTime), { atMost: 12 })) continue;
  console.log(`  outside garbage collection: ${(await growthFrom(index, outsidePauses)).toFixed(2)} times`);
}
