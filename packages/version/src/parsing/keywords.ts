import { merge, type VersionComponents } from '../components';
import { InvalidVersionError } from '../errors';
import { parseDate } from './dates';
import { parseDotted } from './dotted';
import { toNumber } from './limits';

type Reader = (value: string, source: string) => VersionComponents | undefined;

const READERS = {
  id: readId,
  header: readId,
  revision: readRevision,
  rev: readRevision,
  lastchangedrevision: readRevision,
  date: readDate,
  lastchangeddate: readDate,
  author: readAuthor,
  lastchangedby: readAuthor,
} satisfies Record<string, Reader>;

// Two colons mark Subversion's fixed-width form.
const KEYWORD = new RegExp(String.raw`\$(${Object.keys(READERS).join('|')})(?:::?([^$]*))?\$`, 'gi');
const ID = / ([\d.]+) (\d{4}[-/]\d\d[-/]\d\d \d\d:\d\d:\d\d(?:Z| ?[+-][\d:]+)?)(?: (.*))?$/;

/** Takes the Subversion and CVS keywords out of `source`. `found` is `undefined` if there are none. */
export function extractKeywords(source: string): { found: VersionComponents | undefined; rest: string } {
  let found: VersionComponents | undefined;
  const rest = source.replace(KEYWORD, (_, name: string, padded: string = '') => {
    const value = padded.trim().replace(/\s+/g, ' ');
    const components = value === '' ? {} : READERS[name.toLowerCase() as keyof typeof READERS](value, source);
    if (!components)
      throw new InvalidVersionError(source, `$${name}$ is not expanded as Subversion or CVS would do it`);
    found = merge(found ?? {}, components);
    return ' ';
  });
  return { found, rest };
}

/** Subversion counts revisions; CVS gives dotted numbers. */
function readRevision(value: string, source: string): VersionComponents | undefined {
  if (/^\d+$/.test(value)) return { revision: toNumber(value, source) };
  return /^\d+(?:\.\d+)+$/.test(value) ? parseDotted(value, source) : undefined;
}

function readId(value: string, source: string): VersionComponents | undefined {
  const [, number = '', time = '', editor] = ID.exec(value) ?? [];
  const revision = readRevision(number, source);
  const date = parseDate(time);
  if (!revision || date === undefined) return undefined;
  // CVS puts a state after the name. A Subversion name may hold spaces.
  return { ...revision, date, editor: number.includes('.') ? editor?.split(' ')[0] : editor };
}

function readDate(value: string): VersionComponents | undefined {
  // Subversion repeats the day in brackets, in the user's language.
  const date = parseDate(value.split(' (')[0] ?? '');
  return date === undefined ? undefined : { date };
}

function readAuthor(editor: string): VersionComponents {
  return { editor };
}
