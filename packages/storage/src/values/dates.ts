const MOMENT =
  /^(\d{4,6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?\s?(?:Z|([+-])(\d\d)(?::?(\d\d))?(?::(\d\d))?)?)?( BC)?$/;

const EARLIEST = Date.parse('0001-01-01T00:00:00.000Z');
const LATEST = Date.parse('9999-12-31T23:59:59.999Z');

/** Reads ISO 8601 and the forms that the databases print. Text with no zone is UTC. */
export function parseDate(text: string): Date | undefined {
  const parts = MOMENT.exec(text);
  if (!parts) return undefined;
  const part = (index: number): number => Number(parts[index] ?? 0);
  const date = new Date(0);
  date.setUTCFullYear(parts[12] ? 1 - part(1) : part(1), part(2) - 1, part(3));
  if (date.getUTCMonth() !== part(2) - 1 || part(4) > 23 || part(5) > 59 || part(6) > 59) return undefined;
  const offset = (part(9) * 3600 + part(10) * 60 + part(11)) * (parts[8] === '-' ? -1 : 1);
  date.setUTCHours(part(4), part(5), part(6) - offset, Number((parts[7] ?? '').padEnd(3, '0').slice(0, 3)));
  return date;
}

/** Whether all three databases can hold and order this moment. */
export function isStorableDate(date: Date): boolean {
  return date.getTime() >= EARLIEST && date.getTime() <= LATEST;
}

export function isDay(text: string): boolean {
  // Every month has these days, so most need no calendar.
  if (/^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/.test(text)) return true;
  return text.length === 10 && !text.startsWith('0000') && parseDate(text) !== undefined;
}

/** `2024-02-29 13:00:00.000`, in UTC. */
export function toSqlDate(date: Date): string {
  return date.toISOString().slice(0, -1).replace('T', ' ');
}

/** What is not a moment, such as `infinity` or a zero date, is passed through. */
export function decodeDate(raw: unknown): unknown {
  return typeof raw === 'string' ? (parseDate(raw) ?? raw) : raw;
}
