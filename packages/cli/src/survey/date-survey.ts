import { hasShortYear, isInstant, isIsoDay, readDate, unorderedSeparator, type DateOrder } from '../values/dates';
import type { Sighting } from './survey';

/** Follows whether a column's cells are dates, and which order of day and month they allow. */
export class DateSurvey {
  count = 0;
  /** Whether every cell is a day in ISO form already. */
  plain = true;
  /** The orders under which every cell so far is a date. */
  private orders: DateOrder[];
  private days = 0;
  private instants = 0;
  private separator: string | undefined;
  /** The first cell that the two orders read differently. */
  private ambiguous: Sighting | undefined;
  /** The first cell that no evidence in the file can settle. */
  private unsettled: (Sighting & { reason: string }) | undefined;

  constructor(private readonly given: DateOrder | undefined) {
    this.orders = given ? [given] : ['dmy', 'mdy'];
  }

  /** Says whether the cell is a date. */
  see(text: string, line: number): boolean {
    if (isIsoDay(text)) {
      this.count++;
      this.days++;
      return true;
    }
    this.plain = false;
    const separator = this.given ? undefined : unorderedSeparator(text);
    const parts = separator ? this.seeUnordered(text, line, separator) : readDate(text, this.given);
    if (!parts) return false;
    if (!this.given && hasShortYear(text)) this.unsettled ??= { text, line, reason: 'has a year of two digits' };
    this.count++;
    if (parts.time === undefined) this.days++;
    else if (isInstant(parts)) this.instants++;
    return true;
  }

  private seeUnordered(text: string, line: number, separator: string): ReturnType<typeof readDate> {
    const readings = { dmy: readDate(text, 'dmy'), mdy: readDate(text, 'mdy'), ymd: undefined };
    if (!readings.dmy && !readings.mdy) return undefined;
    if (readings.dmy?.day !== readings.mdy?.day) this.ambiguous ??= { text, line };
    this.orders = this.orders.filter((order) => readings[order]);
    if (this.orders.length === 0 || separator !== (this.separator ??= separator)) {
      this.unsettled ??= { text, line, reason: 'is not spelled as the dates above it' };
    }
    return readings.dmy ?? readings.mdy;
  }

  get doubt(): (Sighting & { reason: string }) | undefined {
    if (this.unsettled || !this.ambiguous || this.orders.length === 1) return this.unsettled;
    return { ...this.ambiguous, reason: 'could have the day or the month first' };
  }

  get order(): DateOrder | undefined {
    return this.doubt ? undefined : this.orders[0];
  }

  /** A time without a zone is no moment, so such a column is text in ISO form. */
  get kind(): 'day' | 'date' | 'text' {
    if (this.days === this.count) return 'day';
    return this.instants === this.count ? 'date' : 'text';
  }
}
