import type { VersionComponents } from '../components';
import { InvalidVersionError } from '../errors';
import { parseDotted, withoutLabel } from './dotted';
import { extractKeywords } from './keywords';
import { MAX_LENGTH, TOO_LONG } from './limits';

const VALID_FORMS = 'write text such as "1.2.3", "2.0-rc1", "r.9" or "$Revision: 9 $"';

export function parseVersion(source: unknown): VersionComponents {
  if (typeof source !== 'string') throw new InvalidVersionError(source, VALID_FORMS);
  if (source.length > MAX_LENGTH) throw new InvalidVersionError(source, TOO_LONG);
  return parseDotted(source, source) ?? parseSurrounded(source);
}

/** For a version with spaces, a label or keywords around it. */
function parseSurrounded(source: string): VersionComponents {
  const { found, rest } = extractKeywords(source);
  const text = rest.trim().replace(/[ \t]+/g, ' ');
  if (found && text === '') return found;
  const written = parseDotted(withoutLabel(text), source);
  if (!written) throw new InvalidVersionError(source, VALID_FORMS);
  // Written numbers replace those of a CVS keyword whole: a blend of the two would be a version that never was.
  const numbers = written.major === undefined ? found : written;
  return { ...numbers, revision: written.revision ?? found?.revision, date: found?.date, editor: found?.editor };
}
