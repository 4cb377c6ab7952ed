// Hydrating ten times the joined rows must take at most twelve times as long.
import assert from 'node:assert/strict';
import { connect, FlexRepository } from '@medusa/flex-model';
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
  return () => timed(() => Artist.hydrateAll(rows), check);
}

const turns = [];
for (const scale of [1, 10, 100]) {
  const catalogue = await openCatalogue('better-sqlite3', scale);
  turns.push(await hydrationTurn(catalogue).finally(catalogue.close));
}
for (const [index, from] of ['3,503', '35,030'].entries()) {
  const { once, tenfold } = await medians({ once: turns[index], tenfold: turns[index + 1] }, { warmUps: 2, rounds: 9 });
  report(`Hydrating ten times ${from} tracks`, tenfold / once, { atMost: 12 });
}
