import { plural, singular } from 'pluralize';

const capitalize = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** Where Unicode still adds letters and capitals. TypeScript learns of them later than Node.js does. */
const TOO_NEW = /[\u1ab0-\u1aff\u019b\u0264\u0870-\u08ff\u0c5c\u0cdc\u1c80-\u1c8f\ua720-\ua7ff\u{10000}-\u{10ffff}]/gu;

/** The words of a name, in lower case, with only what an identifier may hold. */
export function wordsOf(name: string): string[] {
  return name
    .normalize('NFKC')
    .replace(/(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ')
    .toLowerCase()
    .replace(TOO_NEW, ' ')
    .split(/[^\p{L}\p{Nd}\p{Mn}\p{Mc}]|\P{ID_Continue}/u)
    .filter(Boolean);
}

export const pascalCase = (words: readonly string[]): string => words.map(capitalize).join('');

export const camelCase = ([first = '', ...rest]: readonly string[]): string => first + pascalCase(rest);

const withLast = (words: readonly string[], change: (word: string) => string): string[] =>
  words.map((word, index) => (index === words.length - 1 && /^[a-z]{2,}$/.test(word) ? change(word) : word));

/** Leaves `data` and `media` alone, which people use as they are. */
export const singularOf = (words: readonly string[]): string[] =>
  withLast(words, (word) => (/(?:...s|people|children)$/.test(word) ? singular(word) : word));

export const pluralOf = (words: readonly string[]): string[] => withLast(words, (word) => plural(word));

/** Puts `filler` before words that cannot begin an identifier. */
export const startingWithLetter = (words: readonly string[], filler: string): readonly string[] =>
  /^\p{ID_Start}/u.test(words[0] ?? '') ? words : [filler, ...words];

/** The form in which the model engine compares the names of relations and accessors. */
export const looseName = (name: string): string => name.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();

/** The first candidate that is free; failing that, the last one with a number. */
export function firstFree(candidates: readonly string[], isFree: (name: string) => boolean): string {
  let name = candidates.find(isFree);
  for (let number = 2; name === undefined; number++) name = [`${candidates.at(-1)}${number}`].find(isFree);
  return name;
}
