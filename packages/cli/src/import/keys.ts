import type { Place } from '../errors';
import { toJson, toText } from '../output/value-text';
import type { Source } from './types';

export interface Keyed extends Place {
  /** One for each column of the key. `null` where it is empty, and `undefined` where it is not of the column's kind. */
  values: unknown[];
}

export interface KeyFault {
  at: Keyed;
  /** The row that had this key first. Without one, the key is empty. */
  earlier?: Keyed;
}

/** Enough suspects that they cannot all be accidents of the hash. */
const SUSPECTS = 100;

export const keyText = (values: readonly unknown[]): string =>
  values.length === 1 ? toText(values[0]) : toJson(values);

export function* keysOf(sources: readonly Source[], key: readonly string[]): Iterable<Keyed> {
  for (const { dataset, mappings } of sources) {
    const parts = key.map((column) => mappings.find((mapping) => mapping.column === column));
    for (const { rows, lines } of dataset.batches()) {
      for (const [index, row] of rows.entries()) {
        const values = parts.map((part) => {
          const value = part && row[part.field.index];
          return part && value != null && value !== '' ? part.convert(value) : null;
        });
        yield { file: dataset.file, line: lines[index], values };
      }
    }
  }
}

/** 53 bits, from two multiplicative hashes. */
function hash(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ code, 0x85ebca6b);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function isProvedByRising([source, other]: readonly Source[], [column, more]: readonly string[]): boolean {
  const survey = source?.mappings.find((mapping) => mapping.column === column)?.field.survey;
  return !other && more === undefined && survey?.rising === true && survey.filled === source?.dataset.rowCount;
}

/** The first empty key, or else a repeated one. It takes eight bytes a row, however long the keys are. */
export function findKeyFault(sources: readonly Source[], key: readonly string[]): KeyFault | undefined {
  if (isProvedByRising(sources, key)) return undefined;
  const hashes = new Float64Array(sources.reduce((sum, { dataset }) => sum + dataset.rowCount, 0));
  let size = 0;
  for (const at of keysOf(sources, key)) {
    if (at.values.includes(null)) return { at };
    // A value of the wrong kind gets its own message when it is stored.
    if (!at.values.includes(undefined)) hashes[size++] = hash(keyText(at.values));
  }

  const sorted = hashes.subarray(0, size).sort();
  const suspects = new Set<number | undefined>();
  for (let index = 1; index < size && suspects.size < SUSPECTS; index++) {
    if (sorted[index] === sorted[index - 1]) suspects.add(sorted[index]);
  }
  if (suspects.size === 0) return undefined;

  const seen = new Map<string, Keyed>();
  for (const at of keysOf(sources, key)) {
    const text = keyText(at.values);
    if (!suspects.has(hash(text))) continue;
    const earlier = seen.get(text);
    if (earlier) return { at, earlier };
    seen.set(text, at);
  }
  return undefined;
}
