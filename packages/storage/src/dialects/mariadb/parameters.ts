import { INT64 } from '../../values/numbers';

/** The copy of mysql2 that made a connection, which knows only its own typed parameters. */
export interface Driver {
  TypedParameter?: Record<'LONGLONG' | 'NEWDECIMAL', (value: unknown) => unknown>;
}

const LONE_OPERAND = /` (?:=|<>|[<>]=?) \?(?=$|[,)]| (?:and|or|where|group|order|limit|for) )/g;
const LIST_OR_LIMIT = /` in \([?, ]+\)| (?:limit|offset) \?/g;

/** False when each value is only stored in a column or compared with one, as in the SQL that models write. */
export function mayCalculate(sql: string): boolean {
  return sql.replace(LONE_OPERAND, '').replace(LIST_OR_LIMIT, '').includes('?');
}

/**
 * mysql2 sends a number as a double and a bigint as text. With either, `total + ?` would keep only 15 digits. A typed
 * parameter is slow to send, so a number gets one only in a statement that may calculate with it.
 */
export function withExactIntegers(values: readonly unknown[], calculates: boolean, driver: Driver): readonly unknown[] {
  const types = driver.TypedParameter;
  if (!types) return values;
  return values.map((value) => {
    if (typeof value !== 'bigint') return calculates && Number.isSafeInteger(value) ? types.LONGLONG(value) : value;
    return value >= INT64[0] && value <= INT64[1] ? types.LONGLONG(value) : types.NEWDECIMAL(String(value));
  });
}
