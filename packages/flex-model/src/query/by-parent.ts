import { identityOfAttributes, type Identity } from '../model/identity';
import type { Model } from '../model/model';

const fold = (identity: Identity): string => String(identity).trimEnd().toLowerCase();

/** Hands each parent what was found under its key. */
export function distribute<T>(
  found: ReadonlyMap<Identity | undefined, T[]>,
  parents: readonly Model[],
  key: readonly string[],
): (T[] | undefined)[] {
  const identities = parents.map((parent) => identityOfAttributes(parent, key));
  if (key.length === 1 && identities.some((identity) => typeof identity === 'string')) {
    const asked = new Set(identities);
    // A row came back for a key that nobody asked for, so the column ignores case or trailing spaces.
    if ([...found.keys()].some((identity) => !asked.has(identity))) {
      const folded = new Map<string, T[]>();
      for (const [identity = '', items] of found)
        folded.set(fold(identity), (folded.get(fold(identity)) ?? []).concat(items));
      return identities.map((identity) => (identity === undefined ? undefined : folded.get(fold(identity))));
    }
  }
  return identities.map((identity) => (identity === undefined ? undefined : found.get(identity)));
}
