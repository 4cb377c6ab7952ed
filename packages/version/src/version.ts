import { createHash } from 'node:crypto';
import { Field, isPlainObject, type Comparable, type Equality } from '@medusa/core-object';
import { entriesOf, format, identityOf, isComponentName, merge, type VersionComponents } from './components';
import { InvalidVersionError } from './errors';
import { maxByKey, sortByKey } from './order/lists';
import { compareKeys, sortKeyOf, type SortKey } from './order/sort-key';
import { checkComponents } from './parsing/check-components';
import { parseVersion } from './parsing/parse-version';
import { parseRange } from './ranges/parse-range';

export type VersionLike = Version | string;

/** An immutable version. A component that was not given is `undefined`, and counts as 0 in order and equality. */
export class Version
  extends Field<string | number | undefined>
  implements Comparable<VersionLike>, Equality<VersionLike>
{
  readonly #components: VersionComponents;
  #key: SortKey | undefined;

  /** Takes text, another version, or the components that `toJSON()` gives. */
  constructor(version: VersionLike | VersionComponents) {
    const components = isPlainObject(version) ? checkComponents(version) : Version.#componentsOf(version);
    super(entriesOf(components));
    this.#components = components;
  }

  /** @param date UNIX seconds, a `Date`, or ISO 8601 text, which is UTC if it names no zone. */
  static createWithComponents(
    major?: number | null,
    minor?: number | null,
    release?: number | null,
    extra?: string | null,
    revision?: number | null,
    date?: string | number | Date | null,
    editor?: string | null,
  ): Version {
    return new this(checkComponents({ major, minor, release, extra, revision, date, editor }));
  }

  /** Gives `undefined` for whatever is not a version or the text of one. */
  static tryParse(this: void, text: unknown): Version | undefined {
    try {
      return typeof text === 'string' || text instanceof Version ? new Version(text) : undefined;
    } catch (error) {
      if (error instanceof InvalidVersionError) return undefined;
      throw error;
    }
  }

  /** -1, 0 or 1. For a list of strings, `sort` is faster, because it parses each only once. */
  static compare(this: void, a: VersionLike, b: VersionLike): number {
    return Math.sign(compareKeys(Version.#keyOf(a), Version.#keyOf(b))) || 0;
  }

  /** A new array of the same items, oldest first. Ties keep their order. */
  static sort<Item extends VersionLike>(this: void, list: Iterable<Item>): Item[] {
    return sortByKey(list, Version.#keyOf);
  }

  /** The newest item as it was given: the first of any that tie, and `undefined` for an empty list. */
  static max<Item extends VersionLike>(this: void, list: Iterable<Item>): Item | undefined {
    return maxByKey(list, Version.#keyOf);
  }

  static #componentsOf(version: unknown): VersionComponents {
    return version instanceof Version ? version.#components : parseVersion(version);
  }

  static #keyOf(this: void, version: unknown): SortKey {
    if (version instanceof Version) return (version.#key ??= sortKeyOf(version.#components));
    return sortKeyOf(parseVersion(version));
  }

  get major(): number | undefined {
    return this.#components.major;
  }

  get minor(): number | undefined {
    return this.#components.minor;
  }

  get release(): number | undefined {
    return this.#components.release;
  }

  get extra(): string | undefined {
    return this.#components.extra;
  }

  get revision(): number | undefined {
    return this.#components.revision;
  }

  /** UNIX seconds. */
  get date(): number | undefined {
    return this.#components.date;
  }

  get editor(): string | undefined {
    return this.#components.editor;
  }

  /** What followed a `+`. It takes no part in order or equality, and is not printed. */
  get build(): string | undefined {
    return this.#components.build;
  }

  /** `major * 10000 + minor * 100 + release`. A part above 99 spills over: 1.0.100 and 1.1.0 have the same ID. */
  get versionID(): number {
    const { major = 0, minor = 0, release = 0 } = this.#components;
    return major * 10_000 + minor * 100 + release;
  }

  compareTo(other: VersionLike): number {
    return Version.compare(this, other);
  }

  /** Stricter than `compareTo`: the extra must match byte for byte. The editor and the build do not count. */
  isEqualTo(other: VersionLike): boolean {
    return identityOf(this.#components) === identityOf(Version.#componentsOf(other));
  }

  /** 64 hexadecimal digits that are the same for equal versions, in every process. */
  override hash(): string {
    return createHash('sha256').update(identityOf(this.#components)).digest('hex');
  }

  /** A new version, in which each component that `other` sets replaces this one's. */
  mergeWith(other: VersionLike): Version {
    return new Version(merge(this.#components, Version.#componentsOf(other)));
  }

  /** Tests against a range such as `'>=1.2 <2 || ^3.1'`. Throws `InvalidRangeError` for a malformed one. */
  satisfies(range: string): boolean {
    return parseRange(range)(Version.#keyOf(this));
  }

  override getDataForUndefinedKey(key: string): string | number | undefined {
    return isComponentName(key) ? undefined : super.getDataForUndefinedKey(key);
  }

  /** `1.2.3-dev1 (9)`, or `r.9` for a revision alone. The date, editor and build are left out. */
  override toString(): string {
    return format(this.#components);
  }
}
