import type { Column } from '../../api/schema';

/** A column as the text that `encode` would give it. */
export function textForm(sql: string, column: Column | undefined): string {
  switch (column?.kind) {
    case 'real':
      return realText(`${sql}::float8`);
    case 'date': {
      const utc = column.nativeType.includes('without') ? sql : `${sql} at time zone 'UTC'`;
      return `to_char(${utc}, 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
    }
    case 'day':
      return `to_char(${sql}::timestamp, 'YYYY-MM-DD')`;
    default:
      return `${sql}::text`;
  }
}

/** JavaScript's `String(n)`: plain digits from 1e-6 up to 1e21, and otherwise a short exponent. */
function realText(n: string): string {
  // PostgreSQL's shortest form is longer than JavaScript's when the latter lies halfway between two reals, as 1e23 does.
  const rounded = (digits: number): string => `trim(to_char(${n}, '9.${'9'.repeat(digits - 1)}EEEE'))`;
  const shortest = `case when abs(${n}) not between 9e15 and 1e40 then ${n}::text
    when ${rounded(15)}::float8 = ${n} then ${rounded(15)} when ${rounded(16)}::float8 = ${n} then ${rounded(16)} else ${n}::text end`;
  return `case when ${n} = 0 or (abs(${n}) >= 1e-6::float8 and abs(${n}) < 1e21::float8) then (${shortest})::numeric::text
    else regexp_replace(regexp_replace(${shortest}, '[.]0*e|([1-9])0+e', E'\\\\1e'), 'e([+-])0', E'e\\\\1') end`;
}
