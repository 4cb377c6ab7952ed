import { compareKeys, type SortKey } from './sort-key';

// One bit short of the safe integers, so that dividing never rounds up to the next whole number.
const MAX_PACKED = 2 ** 52;

/**
 * The positions of `keys`, in stable sorted order. Calling a comparator is most of what a sort costs, so the three
 * numbers and the position are packed into one integer that the engine sorts natively. Only ties need the comparator.
 */
export function sortedPositions(keys: readonly SortKey[]): number[] {
  const count = keys.length;
  const byKey = (a: number, b: number) => compareKeys(keys[a] as SortKey, keys[b] as SortKey);
  const packed = pack(keys);
  if (!packed) return [...keys.keys()].sort(byKey);

  const positions: number[] = [];
  let tieStart = 0;
  let tieNumbers = 0;
  for (const value of packed.sort()) {
    const numbers = Math.floor(value / count);
    if (numbers !== tieNumbers) {
      sortTail(positions, tieStart, byKey);
      tieStart = positions.length;
      tieNumbers = numbers;
    }
    positions.push(value - numbers * count);
  }
  sortTail(positions, tieStart, byKey);
  return positions;
}

/** Gives `undefined` if the numbers are too large to pack exactly. */
function pack(keys: readonly SortKey[]): Float64Array | undefined {
  let [majors, minors, releases] = [1, 1, 1];
  for (const { major, minor, release } of keys) {
    majors = Math.max(majors, major + 1);
    minors = Math.max(minors, minor + 1);
    releases = Math.max(releases, release + 1);
  }
  if (majors * minors * releases * keys.length > MAX_PACKED) return undefined;
  const packed = new Float64Array(keys.length);
  keys.forEach(({ major, minor, release }, position) => {
    packed[position] = ((major * minors + minor) * releases + release) * keys.length + position;
  });
  return packed;
}

function sortTail(list: number[], start: number, compare: (a: number, b: number) => number): void {
  if (list.length - start < 2) return;
  if (list.length - start === 2) {
    // The usual tie is a pair, for which starting a sort costs more than comparing.
    const first = list[start] as number;
    const second = list[start + 1] as number;
    if (compare(first, second) > 0) list.splice(start, 2, second, first);
    return;
  }
  const tail = list.slice(start).sort(compare);
  tail.forEach((value, offset) => (list[start + offset] = value));
}
