import { flatten, isKey, isRaw, termOf, type Conditional } from './nodes';

/** The columns that a conditional fixes to one value: those under `eq` or `isNull`, through any `and`. */
export function pinnedValues(conditional: Conditional): Map<string, unknown> {
  const pinned = new Map<string, unknown>();
  for (const term of flatten(conditional, 'and').map(termOf)) {
    if (term.type !== 'compare' || term.operator !== '=') continue;
    const [key, value] = isKey(term.left) ? [term.left, term.right] : [term.right, term.left];
    if (isKey(key) && !isKey(value) && !isRaw(value)) pinned.set(key.name, value);
  }
  return pinned;
}
