export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** In ISO 8601's spelling. */
export interface DateParts {
  day: string;
  time?: string;
  zone?: string;
}

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const NUMBERS = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d\d)(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?!\d)/i;
const TIME =
  /^(?:T|,? )(\d\d?):([0-5]\d)(?::([0-5]\d)(\.\d{1,9})?)?(?:\s?([ap])m)? ?(Z|UTC|[-+][01]\d(?::?[0-5]\d)?)?$/i;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const pad = (value: number): string => String(value).padStart(2, '0');
const monthNamed = (name = ''): number => MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

function exists(year: number, month: number, day: number): boolean {
  const isLeapDay = month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return year >= 1000 && day >= 1 && (day <= (MONTH_LENGTHS[month - 1] ?? 0) || isLeapDay);
}

/** The commonest spelling, checked without making anything. */
export function isIsoDay(text: string): boolean {
  const pair = (at: number): number => (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
  return ISO_DAY.test(text) && exists(pair(0) * 100 + pair(2), pair(5), pair(8));
}

type Spelled = [matched: string, year: string | undefined, month: unknown, day: unknown];

function splitDay(text: string, order: DateOrder | undefined): Spelled | undefined {
  let match;
  if ((match = YEAR_FIRST.exec(text))) return [match[0], match[1], match[3], match[4]];
  if ((match = NUMBERS.exec(text))) {
    const [matched, first, , second, third] = match;
    if (order === 'ymd') return [matched, first, second, third];
    return order && (order === 'dmy' ? [matched, third, second, first] : [matched, third, first, second]);
  }
  if ((match = DAY_THEN_NAME.exec(text))) return [match[0], match[3], monthNamed(match[2]), match[1]];
  if ((match = NAME_THEN_DAY.exec(text))) return [match[0], match[3], monthNamed(match[1]), match[2]];
  return undefined;
}

function readTime(text: string): Omit<DateParts, 'day'> | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = '00', fraction = '', half, zone] = match;
  if (Number(hours) > (half ? 12 : 23)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const time = `${pad(hour)}:${minutes}:${seconds}${fraction}`;
  if (!zone) return { time };
  return { time, zone: /\d/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : 'Z' };
}

/** A date with or without a time. One such as 03/04/2024 needs the `order`. Two-digit years are 1969 to 2068. */
export function readDate(text: string, order?: DateOrder): DateParts | undefined {
  const [matched, digits, month, day] = splitDay(text, order) ?? [];
  if (!matched || !digits) return undefined;
  const year = Number(digits) + (digits.length === 4 ? 0 : Number(digits) < 69 ? 2000 : 1900);
  const clock = matched.length === text.length ? {} : readTime(text.slice(matched.length));
  if (!clock || !exists(year, Number(month), Number(day))) return undefined;
  return { day: `${year}-${pad(Number(month))}-${pad(Number(day))}`, ...clock };
}

/** The separator of a date whose order its spelling does not tell. */
export const unorderedSeparator = (text: string): string | undefined => NUMBERS.exec(text)?.[2];

export const hasShortYear = (text: string): boolean =>
  (NUMBERS.exec(text)?.[4] ?? DAY_THEN_NAME.exec(text)?.[3])?.length === 2;

/** Whether these parts name one moment, which a `Date` holds exactly. */
export const isInstant = ({ time, zone }: DateParts): boolean =>
  zone !== undefined && !/\.\d{3}\d*[1-9]/.test(time ?? '');

export const isoText = ({ day, time, zone = '' }: DateParts): string => (time ? `${day}T${time}${zone}` : day);

/** A spreadsheet's count of days since the end of 1899, such as 45306 or 45306.5. */
export function readSerialDate(text: string): DateParts | undefined {
  if (!/^[1-9]\d{4}(?:\.\d+)?$/.test(text)) return undefined;
  const iso = new Date(Date.UTC(1899, 11, 30) + Math.round(Number(text) * 86_400) * 1000).toISOString();
  return { day: iso.slice(0, 10), time: text.includes('.') ? iso.slice(11, 19) : undefined };
}
