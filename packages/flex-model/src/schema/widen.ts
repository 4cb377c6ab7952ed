import type { ColumnKind } from '@medusa/storage';

/** The narrowest kind that holds every value of both `a` and `b` without loss. */
export function widen<Kind extends ColumnKind>(a: Kind, b: Kind): Kind | 'real' | 'text' | 'json' {
  if (a === b || b === 'null') return a;
  if (a === 'null') return b;
  const has = (kind: ColumnKind) => a === kind || b === kind;
  // Bytes have no text form, but JSON can tag them.
  if (has('json') || has('binary')) return 'json';
  return has('integer') && has('real') ? 'real' : 'text';
}
