/** A search pattern in no database's syntax. A list holds the characters that may stand in one place. */
export type Pattern = ('%' | '_' | string[])[];

export function likePattern(text: string): Pattern {
  return Array.from(text.matchAll(/\\?./gsu), ([unit]) =>
    unit === '%' || unit === '_' ? unit : [unit.length > 1 && unit.startsWith('\\') ? unit.slice(1) : unit],
  );
}

/** Spells out both cases of each letter, since SQLite, and PostgreSQL's "C" collation, fold only ASCII. */
export function anyCase(text: string): string[][] {
  return Array.from(text, (char) => {
    const upper = char.toUpperCase();
    const forms = [char, char.toLowerCase(), upper, [...upper].length === 1 ? upper.toLowerCase() : char];
    if (upper === 'Σ') forms.push('ς');
    return [...new Set(forms)].filter((form) => [...form].length === 1);
  });
}

/** For `like … escape '!'`, which reads the same whatever a server does with backslashes. */
export function toLike(pattern: Pattern): string {
  return pattern.map((unit) => (typeof unit === 'string' ? unit : unit.join('').replace(/[%_!]/, '!$&'))).join('');
}

export function toGlob(pattern: Pattern): string {
  const spell = (chars: string): string => (/^[^*?[]$/u.test(chars) ? chars : `[${chars}]`);
  return pattern.map((unit) => (unit === '%' ? '*' : unit === '_' ? '?' : spell(unit.join('')))).join('');
}

export function toRegex(places: string[][]): string {
  return places
    .map((chars) => (chars.length > 1 ? `[${chars.join('')}]` : chars.join('').replace(/[\\^$.|?*+()[\]{}]/, '\\$&')))
    .join('');
}
