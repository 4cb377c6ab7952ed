import { BoundedCache } from '@medusa/storage/engine';

export const US_DAY = 'MM/dd/yyyy';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

/** For each token of a format: the part that it gives, and the text that it takes. */
const TOKENS: Readonly<Record<string, readonly [part: string, pattern: string]>> = {
  yyyy: ['year', '\\d{4}'],
  yy: ['shortYear', '\\d{2}'],
  MMMM: ['monthName', MONTHS.join('|')],
  MMM: ['monthName', MONTHS.map((name) => name.slice(0, 3)).join('|')],
  MM: ['month', '\\d{2}'],
  M: ['month', '\\d{1,2}'],
  dd: ['day', '\\d{2}'],
  d: ['day', '\\d{1,2}'],
  HH: ['hour', '\\d{2}'],
  H: ['hour', '\\d{1,2}'],
  hh: ['hour', '\\d{2}'],
  h: ['hour', '\\d{1,2}'],
  mm: ['minute', '\\d{2}'],
  m: ['minute', '\\d{1,2}'],
  ss: ['second', '\\d{2}'],
  s: ['second', '\\d{1,2}'],
  a: ['half', 'am|pm'],
};

const TOKEN = new RegExp(`${Object.keys(TOKENS).join('|')}|[^]`, 'g');
const compiled = new BoundedCache<string, { pattern: RegExp; parts: string[] }>(200);

function compile(format: string): { pattern: RegExp; parts: string[] } {
  const parts: string[] = [];
  const source = format.replace(TOKEN, (token) => {
    const known = TOKENS[token];
    if (!known) return token === '?' ? '.' : token.replace(/[^\w\s]/, '\\$&');
    parts.push(known[0]);
    return `(${known[1]})`;
  });
  return { pattern: new RegExp(`^${source}$`, 'i'), parts };
}

/** The moment, in UTC, that the text stands for. `undefined` when it has another form, or names no real date. */
export function parseByFormat(text: string, format: string): Date | undefined {
  if (!compiled.get(format)) compiled.set(format, compile(format));
  const { pattern, parts } = compiled.get(format)!;
  const match = pattern.exec(text);
  if (!match) return undefined;
  const found = Object.fromEntries(parts.map((part, index) => [part, match[index + 1]!.toLowerCase()]));
  const number = (part: string, fallback = 0) => Number(found[part] ?? fallback);
  const { shortYear, monthName, half } = found;

  const year = shortYear ? number('shortYear') + (number('shortYear') < 70 ? 2000 : 1900) : number('year', 2000);
  const month = monthName ? MONTHS.findIndex((name) => name.startsWith(monthName)) : number('month', 1) - 1;
  const [day, hour, minute, second] = [number('day', 1), number('hour'), number('minute'), number('second')];
  if (year < 1 || (half ? hour < 1 || hour > 12 : hour > 23) || minute > 59 || second > 59) return undefined;
  const date = new Date(0);
  date.setUTCFullYear(year, month, day);
  if (date.getUTCMonth() !== month || date.getUTCDate() !== day) return undefined;
  date.setUTCHours(half ? (hour % 12) + (half === 'pm' ? 12 : 0) : hour, minute, second);
  return date;
}

/** A day such as `2024-02-29`, or a moment in ISO 8601. Text with no zone is UTC. */
export function parseIso(text: string): Date | undefined {
  const [, day = '', time = '00:00', zone = 'Z'] =
    /^(.{10})(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  const date = parseByFormat(day, 'yyyy-MM-dd') && new Date(`${day}T${time}${zone}`);
  return date && !isNaN(date.getTime()) ? date : undefined;
}
