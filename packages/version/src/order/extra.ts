import { endOfDigits, valueOfDigits } from '../parsing/digits';

/** A number stands for itself, a known word for its rank around the numbers, and any other word stays a string. */
export type Piece = number | string;

const RANKS = new Map([
  ['dev', -4],
  ['alpha', -3],
  ['a', -3],
  ['beta', -2],
  ['b', -2],
  ['rc', -1],
  ['pl', Infinity],
  ['p', Infinity],
  ['patch', Infinity],
]);

export const NO_PIECES: readonly Piece[] = [];

export function piecesOf(extra: string | undefined): readonly Piece[] {
  if (extra === undefined) return NO_PIECES;
  const text = extra.toLowerCase();
  const pieces: Piece[] = [];
  let start = 0;
  while (start < text.length) {
    let end = endOfDigits(text, start);
    if (end > start) {
      pieces.push(valueOfDigits(text, start, end));
    } else if ((end = endOfWord(text, start)) > start) {
      const word = text.slice(start, end);
      pieces.push(RANKS.get(word) ?? word);
    }
    start = Math.max(end, start + 1);
  }
  return pieces;
}

export function comparePieces(a: readonly Piece[], b: readonly Piece[]): number {
  const length = Math.max(a.length, b.length);
  for (let index = 0; index < length; index++) {
    const left = a[index] ?? 0;
    const right = b[index] ?? 0;
    if (left === right) continue;
    if (typeof left !== typeof right) return typeof left === 'string' ? -1 : 1;
    return left < right ? -1 : 1;
  }
  return 0;
}

function endOfWord(text: string, start: number): number {
  let end = start;
  while (end < text.length && text.charAt(end) >= 'a' && text.charAt(end) <= 'z') end++;
  return end;
}
