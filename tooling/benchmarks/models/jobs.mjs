import assert from 'node:assert/strict';
import { seeded, timed } from '../lib/turns.mjs';
import { makeCatalogue, TRACK_FIELDS } from './data.mjs';

export const JOB_TITLES = {
  finds: '1,000 finds by key',
  all: 'all tracks, 5 times',
  graph: 'artists with albums and tracks, 5 times',
  insert: 'insert 3,503 and get their ids',
};

async function fiveTimes(work) {
  const results = [];
  for (let turn = 0; turn < 5; turn++) results.push(await work());
  return results;
}

/** The four jobs for one contender. Each gives its time, once its result has been checked field by field. */
export function jobsFor(contender, scale, stopwatch) {
  const time = (work, check) => timed(work, check, stopwatch);
  const { artists, albums, tracks } = makeCatalogue(scale);
  const { albumsOf = (artist) => artist.albums, tracksOf = (album) => album.tracks } = contender;
  const below = seeded(2);
  const ids = Array.from({ length: 1000 * scale }, () => 1 + below(tracks.length));

  const checkTracks = (found, count) => {
    assert.equal(found.length, count);
    for (const track of found) for (const name of TRACK_FIELDS) assert.equal(track[name], tracks[track.id - 1][name]);
  };
  const checkAll = (found) => {
    checkTracks(found, tracks.length);
    assert.equal(new Set(found.map(({ id }) => id)).size, tracks.length);
  };
  const childrenOf = (parents, read, key) =>
    parents.flatMap((parent) => read(parent).map((child) => (assert.equal(child[key], parent.id), child)));
  const checkGraph = (found) => {
    const foundAlbums = childrenOf(found, albumsOf, 'artist_id');
    assert.deepEqual([found.length, foundAlbums.length], [artists.length, albums.length]);
    for (const { id, name } of found) assert.equal(name, artists[id - 1].name);
    for (const { id, title } of foundAlbums) assert.equal(title, albums[id - 1].title);
    checkAll(childrenOf(foundAlbums, tracksOf, 'album_id'));
  };
  const findEach = async () => {
    const found = [];
    // A synchronous driver is not made to wait.
    for (const id of ids) found.push(contender.isSynchronous ? contender.find(id) : await contender.find(id));
    return found;
  };
  const checkFinds = (found) => {
    checkTracks(found, ids.length);
    assert.deepEqual(
      found.map(({ id }) => id),
      ids,
    );
  };

  return {
    finds: async () => ({ ms: await time(findEach, checkFinds) }),
    all: async () => ({
      ms: await time(
        () => fiveTimes(contender.all),
        (results) => results.forEach(checkAll),
      ),
    }),
    graph: async () => ({
      ms: await time(
        () => fiveTimes(contender.graph),
        (results) => results.forEach(checkGraph),
      ),
    }),
    async insert() {
      // Some libraries write the ids into the objects that they are given.
      const rows = tracks.map(({ id, ...row }) => row);
      let inserted;
      const ms = await time(
        () => contender.insert(rows),
        (given) => (inserted = given.map((id, at) => [id, tracks[at].name])),
      );
      assert.equal(inserted.length, tracks.length);
      return { ms, inserted };
    },
  };
}
