import type { VersionComponents } from '../components';
import { endOfDigits, isDigitAt, valueOfDigits } from './digits';
import { assertSafeNumbers, safeNumber, toNumber } from './limits';

const SEPARATOR = String.raw`(?:-|[._~](?=[a-z\d])|(?<=\.\d+) (?=[a-z])|(?=[a-z]))`;
const EXTRA = String.raw`[a-z\d-][\w.-]*(?: [a-z\d][\w.-]*)*`;
const BUILD = String.raw`[\w.-]+`;

// Each part ends at a character that it cannot hold, so matching is linear.
const TAIL = new RegExp(String.raw`(?:${SEPARATOR}(${EXTRA}))?(?:\+(${BUILD}))?(?: ?\((\d+)\))?$`, 'iy');
const REVISION = /^r\.?(\d+)$/i;
// Only before a dotted number, so that "error 404" is no version.
const LABEL = /^[a-z@][\w@/ -]*?[ /@_-](?=v?\d+\.\d)/i;

export const WHOLE_EXTRA = new RegExp(`^${EXTRA}$`, 'i');
export const WHOLE_BUILD = new RegExp(`^${BUILD}$`);

/** Reads `1.2.3-rc1+build (9)` or `r.9`. Gives `undefined` for anything else. */
export function parseDotted(text: string, source: string): VersionComponents | undefined {
  let start = text[0] === 'v' || text[0] === 'V' ? 1 : 0;
  if (!isDigitAt(text, start)) return parseRevision(text, source);

  let end = endOfDigits(text, start);
  const major = safeNumber(valueOfDigits(text, start, end), source);
  let minor: number | undefined;
  let release: number | undefined;
  while (release === undefined && isDigitAt(text, end + 1) && text[end] === '.') {
    start = end + 1;
    end = endOfDigits(text, start);
    const number = safeNumber(valueOfDigits(text, start, end), source);
    if (minor === undefined) minor = number;
    else release = number;
  }
  if (end === text.length) return { major, minor, release };

  TAIL.lastIndex = end;
  const tail = TAIL.exec(text);
  if (!tail) return undefined;
  assertSafeNumbers(tail[1], source);
  return { major, minor, release, extra: tail[1], build: tail[2], revision: toNumber(tail[3], source) };
}

function parseRevision(text: string, source: string): VersionComponents | undefined {
  const revision = toNumber(REVISION.exec(text)?.[1], source);
  return revision === undefined ? undefined : { revision };
}

/** Drops a name in front of the version, as in `nginx/1.25.3` or `Version 2.1`. */
export function withoutLabel(text: string): string {
  return text.replace(LABEL, '');
}
