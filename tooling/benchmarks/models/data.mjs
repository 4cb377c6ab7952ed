import { seeded } from '../lib/turns.mjs';

const WORDS = 'night river stone fire blue last little heart road rain gold wild dream city song dance'.split(' ');

/** A catalogue in the shape of the Chinook database: 275 artists, 347 albums and 3,503 tracks, times `scale`. */
export function makeCatalogue(scale = 1) {
  const below = seeded(1);
  const words = (count) => Array.from({ length: count }, () => WORDS[below(WORDS.length)]).join(' ');
  const list = (count, make) =>
    Array.from({ length: count * scale }, (_, index) => ({ id: index + 1, ...make(index) }));
  const artists = list(275, () => ({ name: words(3) }));
  const albums = list(347, () => ({ title: words(4), artist_id: 1 + below(artists.length) }));
  const tracks = list(3503, (index) => ({
    name: words(3),
    album_id: 1 + Math.floor((index * 347) / 3503),
    media_type_id: 1 + below(5),
    genre_id: 1 + below(25),
    composer: below(4) === 0 ? null : words(4),
    milliseconds: 60_000 + below(400_000),
    bytes: 1_000_000 + below(20_000_000),
    unit_price: below(16) === 0 ? 1.99 : 0.99,
  }));
  return { artists, albums, tracks };
}

export const TRACK_FIELDS = Object.keys(makeCatalogue().tracks[0]).slice(1);

export function chunks(items, size) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}
