import { SMALL_INTEGER, numberKind, plainNumber, type DecimalMark } from '../values/numbers';
import type { Sighting } from './survey';

type NumberKind = 'integer' | 'bigint' | 'real';

/** Exact, spelled as JavaScript reads it, and no whole number with a thousands point. */
const SMALL_REAL = /^-?(?:0|[1-9]\d{0,7})\.(?:\d\d?|\d{4,7})$/;

/** Follows whether a column's cells are numbers, under each decimal mark. */
export class NumberSurvey {
  count = 0;
  rising = true;
  /** Whether `Number` reads every cell as it stands. */
  plain = true;
  least = Infinity;
  greatest = -Infinity;
  /** The first cell that the two marks read differently, such as 1,234. */
  ambiguous: Sighting | undefined;
  /** The kinds seen under each mark that has read every number so far. */
  readonly kinds = new Map<DecimalMark, Set<NumberKind>>();

  constructor(mark: DecimalMark | undefined) {
    for (const each of mark ? [mark] : (['point', 'comma'] as const)) this.kinds.set(each, new Set());
  }

  /** Says whether the cell is a number. */
  see(text: string, line: number): boolean {
    if (SMALL_INTEGER.test(text)) {
      const value = Number(text);
      if (value > this.greatest) this.greatest = value;
      else this.rising = false;
      if (value < this.least) this.least = value;
    } else {
      this.rising = false;
      const isRoutine = this.kinds.size === 1 && this.kinds.get('point')?.has('real') && SMALL_REAL.test(text);
      if (!isRoutine && !this.seeUnderEachMark(text, line)) return false;
    }
    this.count++;
    return true;
  }

  private seeUnderEachMark(text: string, line: number): boolean {
    const readings = [...this.kinds.keys()].map((mark) => {
      const plain = plainNumber(text, mark);
      return { mark, plain, kind: plain === undefined ? undefined : numberKind(plain) };
    });
    if (!readings.some(({ kind }) => kind)) return false;
    for (const { mark, plain, kind } of readings) {
      if (kind) this.kinds.get(mark)?.add(kind);
      else this.kinds.delete(mark);
      if (kind && (plain !== text || kind === 'bigint')) this.plain = false;
    }
    if (this.kinds.size === 2 && readings[0]?.plain !== readings[1]?.plain) this.ambiguous ??= { text, line };
    return true;
  }

  /** The kind that holds every number under this mark. None holds both fractions and integers past 2^53. */
  kind(mark: DecimalMark): NumberKind | undefined {
    const kinds = this.kinds.get(mark);
    if (kinds?.has('bigint')) return kinds.has('real') ? undefined : 'bigint';
    return kinds?.has('real') ? 'real' : 'integer';
  }
}
