import type { VersionComponents } from '../components';
import { comparePieces, NO_PIECES } from '../order/extra';
import { compareIgnoringRevision, compareNumbers, sortKeyOf, type SortKey } from '../order/sort-key';

const SIGN_TESTS = {
  '=': (sign: number) => sign === 0,
  '!=': (sign: number) => sign !== 0,
  '<': (sign: number) => sign < 0,
  '<=': (sign: number) => sign <= 0,
  '>': (sign: number) => sign > 0,
  '>=': (sign: number) => sign >= 0,
};

export type Comparison = keyof typeof SIGN_TESTS;

export interface Condition {
  /** `siblings` are the bounds of all the conditions that must hold together with this one, its own included. */
  holds(version: SortKey, siblings: readonly SortKey[]): boolean;
  readonly bound?: SortKey;
}

/** `>=1.2`, which ignores revision and date, or `>=r100`, which looks at the revision alone. */
export function comparison(operator: Comparison, operand: VersionComponents): Condition {
  const bound = sortKeyOf(operand);
  const signOf = (version: SortKey) =>
    operand.major === undefined ? version.revision - bound.revision : compareIgnoringRevision(version, bound);
  return { bound, holds: (version) => SIGN_TESTS[operator](signOf(version)) };
}

/** `1.2.x` or `<=1.x`: only the numbers that are given count. */
export function wildcard(operator: Comparison, prefix: readonly number[]): Condition {
  return { holds: (version) => SIGN_TESTS[operator](compareToPrefix(version, prefix)) };
}

/** `^1.2.3` or `~1.2.3`: at least that version, with its leading numbers kept. */
export function compatible(operator: '^' | '~', operand: VersionComponents): Condition {
  const numbers = numbersOf(operand);
  const kept = operator === '~' ? 2 : numbers.findIndex((number) => number > 0) + 1 || numbers.length;
  const prefix = numbers.slice(0, kept);
  const bound = sortKeyOf(operand);
  return {
    bound,
    holds: (version, siblings) =>
      compareToPrefix(version, prefix) === 0 &&
      compareIgnoringRevision(version, bound) >= 0 &&
      // As in npm, a pre-release has to be asked for by its numbers.
      (!isPreRelease(version) || siblings.some((other) => isPreRelease(other) && compareNumbers(other, version) === 0)),
  };
}

export function numbersOf({ major, minor, release }: VersionComponents): number[] {
  return [major, minor, release].filter((number) => number !== undefined);
}

function compareToPrefix({ major, minor, release }: SortKey, prefix: readonly number[]): number {
  return major - (prefix[0] ?? major) || minor - (prefix[1] ?? minor) || release - (prefix[2] ?? release);
}

function isPreRelease({ pieces }: SortKey): boolean {
  return comparePieces(pieces, NO_PIECES) < 0;
}
