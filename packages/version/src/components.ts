export interface VersionComponents {
  major?: number;
  minor?: number;
  release?: number;
  /** What follows the numbers, such as `rc1`. */
  extra?: string;
  revision?: number;
  /** UNIX seconds. */
  date?: number;
  editor?: string;
  /** What follows a `+`. */
  build?: string;
}

export const COMPONENT_NAMES = ['major', 'minor', 'release', 'extra', 'revision', 'date', 'editor', 'build'] as const;

export function isComponentName(name: string): boolean {
  return (COMPONENT_NAMES as readonly string[]).includes(name);
}

/** The components that are set, always in the same order. */
export function entriesOf(components: VersionComponents): [string, string | number][] {
  const entries: [string, string | number][] = [];
  for (const name of COMPONENT_NAMES) {
    const value = components[name];
    if (value !== undefined) entries.push([name, value]);
  }
  return entries;
}

/** `base`, with each component that `changes` sets put over it. */
export function merge(base: VersionComponents, changes: VersionComponents): VersionComponents {
  return { ...base, ...Object.fromEntries(entriesOf(changes)) };
}

export function format({ major, minor, release, extra, revision }: VersionComponents): string {
  if (revision !== undefined && (major ?? minor ?? release ?? extra) === undefined) return `r.${revision}`;
  let text = `${major ?? 0}.${minor ?? 0}`;
  if (release !== undefined) text += `.${release}`;
  if (extra !== undefined) text += `-${extra}`;
  return revision === undefined ? text : `${text} (${revision})`;
}

/** The same text for two versions exactly when they are equal. */
export function identityOf({ major, minor, release, extra, revision, date }: VersionComponents): string {
  return [major ?? 0, minor ?? 0, release ?? 0, revision ?? 0, date ?? 0, extra ?? ''].join(' ');
}
