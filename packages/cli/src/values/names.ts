/** Names that SQLite or MariaDB would take for the same one fold to the same text. */
export const fold = (name: string): string => name.normalize().toLowerCase();

/** The name itself, or else the only one that differs from it in case alone. */
export function matchName(wanted: string, names: readonly string[]): string | undefined {
  if (names.includes(wanted)) return wanted;
  const alike = names.filter((name) => fold(name) === fold(wanted));
  return alike.length === 1 ? alike[0] : undefined;
}

export interface NameRules {
  /** What must differ between two names. */
  identity?: (name: string) => string;
  /** Joins a name and its suffix into one that is allowed. */
  fit?: (name: string, suffix: string) => string;
}

/** The names, with `_2`, `_3` and so on after repeats. A name that is fine as it is never gives way to a made-up one. */
export function distinctNames(
  names: readonly string[],
  { identity = (name) => name, fit = (name, suffix) => name + suffix }: NameRules = {},
): string[] {
  const taken = new Set<string>();
  const claim = (name: string): boolean => !taken.has(identity(name)) && Boolean(taken.add(identity(name)));
  const kept = names.map((name) => fit(name, '') === name && claim(name));
  return names.map((name, index) => {
    if (kept[index]) return name;
    for (let copy = 1; ; copy++) {
      const candidate = fit(name, copy === 1 ? '' : `_${copy}`);
      if (claim(candidate)) return candidate;
    }
  });
}
