import type { VersionComponents } from '../components';
import { comparePieces, piecesOf, type Piece } from './extra';

/** All that decides a version's place, worked out once so that comparing parses nothing. */
export interface SortKey {
  readonly major: number;
  readonly minor: number;
  readonly release: number;
  readonly pieces: readonly Piece[];
  readonly revision: number;
  readonly date: number;
}

export function sortKeyOf(components: VersionComponents): SortKey {
  const { major = 0, minor = 0, release = 0, extra, revision = 0, date = 0 } = components;
  return { major, minor, release, pieces: piecesOf(extra), revision, date };
}

export function compareNumbers(a: SortKey, b: SortKey): number {
  return a.major - b.major || a.minor - b.minor || a.release - b.release;
}

export function compareIgnoringRevision(a: SortKey, b: SortKey): number {
  return compareNumbers(a, b) || comparePieces(a.pieces, b.pieces);
}

export function compareKeys(a: SortKey, b: SortKey): number {
  return compareIgnoringRevision(a, b) || a.revision - b.revision || a.date - b.date;
}
