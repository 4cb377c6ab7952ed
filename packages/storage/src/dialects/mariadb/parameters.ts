import { INT64 } from '../../values/numbers';

/** The copy of mysql2 that made a connection, which knows only its own typed parameters. */
export interface Driver {
  TypedParameter?: Record<'LONGLONG' | 'NEWDECIMAL', (value: unknown) => unknown>;
}

/** mysql2 sends a number as a double and a bigint as text. With either, `total + ?` would keep only 15 digits. */
export function withExactIntegers(values: readonly unknown[], { TypedParameter: types }: Driver): readonly unknown[] {
  if (!types) return values;
  return values.map((value) => {
    if (typeof value !== 'bigint') return Number.isSafeInteger(value) ? types.LONGLONG(value) : value;
    return value >= INT64[0] && value <= INT64[1] ? types.LONGLONG(value) : types.NEWDECIMAL(String(value));
  });
}
