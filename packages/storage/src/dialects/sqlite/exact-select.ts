import { randomUUID } from 'node:crypto';
import { replacePlaceholders } from '../../sql/scanner';
import { namedRows, positionNames } from './statements';

// node-sqlite3 rounds 64-bit integers, cannot bind them, and gives rows as objects. These rewrites get round that.

const MARK = `${randomUUID()}:`;

/** Gives a large integer as text that `exactRow` knows. */
export function markedInteger(sql: string): string {
  const limit = Number.MAX_SAFE_INTEGER;
  return `iif(typeof(${sql}) = 'integer' and ${sql} not between -${limit} and ${limit}, '${MARK}' || ${sql}, ${sql})`;
}

/** The same select with plain labels, and with large integers as marked text. */
export function exactSelect(sql: string, width: number): string {
  const names = positionNames(width);
  const items = names.map((name) => `${markedInteger(name)} as ${name}`);
  // The offset keeps SQLite from copying each expression into all the places that name it.
  return `${namedRows(sql, names)} select ${items.join(', ')} from (select * from "#rows" limit -1 offset 0)`;
}

export function exactRow(row: Record<string, unknown>): unknown[] {
  return Object.values(row).map((value) =>
    typeof value === 'string' && value.startsWith(MARK) ? BigInt(value.slice(MARK.length)) : value,
  );
}

/** Integers past 32 bits travel as text. A typed column converts them by itself. */
export function bindIntegers(sql: string, values: readonly unknown[], typed = false): [string, unknown[]] {
  const isWide = (value: unknown): boolean =>
    typeof value === 'bigint' || (!typed && Number.isSafeInteger(value) && ((value as number) | 0) !== value);
  if (!values.some(isWide)) return [sql, values as unknown[]];
  const text = typed
    ? sql
    : replacePlaceholders(sql, 'sqlite', (index) => (isWide(values[index]) ? '(+cast(? as integer))' : '?'));
  return [text, values.map((value) => (isWide(value) ? String(value) : value))];
}

/** Whether an object with these keys keeps them all, in order. */
export function survivesAsObject(labels: readonly string[]): boolean {
  return (
    new Set(labels).size === labels.length && !labels.some((label) => label === '__proto__' || /^\d+$/.test(label))
  );
}

/** A view names its second `id` column `id:1`. */
export function originalLabels(names: readonly string[]): string[] {
  const seen = new Set<string>();
  return names.map((name) => {
    const base = name.replace(/:\d+$/, '');
    const label = seen.has(base.toLowerCase()) ? base : name;
    seen.add(label.toLowerCase());
    return label;
  });
}
