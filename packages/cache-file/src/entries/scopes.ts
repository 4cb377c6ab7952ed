import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { Version } from '@medusa/version';
import { shortName, unescapeText } from './names';

// A scope is the stored name of an application version. Equal versions have the same one.

export const SHARED_SCOPE = 'shared';
export const DEFAULT_SCOPE = 'v0.0.0';

const VERSION_SCOPE = /^v(\d+)\.(\d+)\.(\d+)(?:_r(\d+))?(?:_d(-?\d+))?(?:-([a-z0-9_%+-]+))?$/;

export const isScope = (name: string): boolean => name === SHARED_SCOPE || VERSION_SCOPE.test(name);

export function toVersion(given: Version | string | number): Version {
  if (typeof given !== 'number') return new Version(given);
  if (!Number.isSafeInteger(given) || given < 0) {
    throw new InvalidArgumentError(
      `A version ID must be a whole number of 0 or more, got ${describeValue(given)}. Pass a version such as 1.2 as text.`,
    );
  }
  return Version.createWithComponents(Math.floor(given / 10_000), Math.floor(given / 100) % 100, given % 100);
}

export function scopeOf({ major = 0, minor = 0, release = 0, extra, revision, date }: Version): string {
  const details = [revision ? `_r${revision}` : '', date ? `_d${date}` : '', extra ? `-${shortName(extra)}` : ''];
  return `v${major}.${minor}.${release}${details.join('')}`;
}

/** False wherever the name does not tell: the entries of a newer deploy must outlive an older one's `prune`. */
export function isOlderScope(scope: string, current: Version): boolean {
  const parts = VERSION_SCOPE.exec(scope);
  if (!parts) return false;
  const [major = 0, minor, release, revision, date] = parts
    .slice(1, 6)
    .map((part) => (part ? Number(part) : undefined));
  const extra = parts[6];
  try {
    if (extra?.startsWith('+')) {
      const numbers = Version.createWithComponents(current.major ?? 0, current.minor, current.release);
      return Version.createWithComponents(major, minor, release).compareTo(numbers) < 0;
    }
    const version = Version.createWithComponents(major, minor, release, extra && unescapeText(extra), revision, date);
    return version.compareTo(current) < 0;
  } catch {
    return false;
  }
}
