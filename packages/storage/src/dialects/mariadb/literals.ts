import type { Column } from '../../api/schema';
import { plainLiteral, quoteWith } from '../common';

export const quote = quoteWith('`');

export const COLLATION = 'utf8mb4_nopad_bin';

/** Means the same under every `sql_mode`, since it never holds a backslash. */
export function literal(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (Buffer.isBuffer(value)) return `x'${value.toString('hex')}'`;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : value.toExponential();
  if (typeof value !== 'string') return `${value as bigint}`;
  return value.includes('\\') || value.includes('\0')
    ? `_utf8mb4 x'${Buffer.from(value).toString('hex')}'`
    : plainLiteral(value);
}

/** MariaDB keeps the default of a text column as SQL, and garbles backslashes when it writes that from a string. */
export function defaultLiteral(value: unknown): string {
  return literal(typeof value === 'string' && /[^ -[\]-~]/.test(value) ? Buffer.from(value) : value);
}

/** `JSON.stringify` in SQL. `json_quote` would spell emoji and some control characters differently. */
export function jsonString(text: string): string {
  const spell = (chars: string): string => `char(${[...Buffer.from(chars)].join(', ')} using utf8mb4)`;
  const special = ['\\', '"', ...Array.from({ length: 32 }, (_, code) => String.fromCharCode(code))];
  const escaped = special.reduce(
    (sql, char) => `replace(${sql}, ${spell(char)}, ${spell(JSON.stringify(char).slice(1, -1))})`,
    text,
  );
  return `concat('"', ${escaped}, '"')`;
}

export function asText(sql: string): string {
  return `convert(${sql} using utf8mb4) collate ${COLLATION}`;
}

/** A column as the text that `encode` would give it. */
export function textForm(sql: string, column: Column | undefined): string {
  switch (column?.kind) {
    case 'boolean':
      return `case ${sql} when 1 then 'true' when 0 then 'false' end`;
    case 'date':
      return `concat(replace(cast(cast(${sql} as datetime(3)) as char), ' ', 'T'), 'Z')`;
    case 'real':
      return realText(sql);
    default:
      return sql;
  }
}

/** JavaScript's `String(n)`. MariaDB has the same digits, but changes to an exponent at other sizes. */
function realText(n: string): string {
  const text = `cast(abs(${n}) as char)`;
  const digits = `trim(leading '0' from replace(substring_index(${text}, 'e', 1), '.', ''))`;
  const zeros = `char_length(${text}) - 1 - char_length(${digits})`;
  const exponent = `if(${text} like '%e%', cast(substring_index(${text}, 'e', -1) as signed), -(${zeros}))`;
  const scientific = `concat(left(${digits}, 1), if(char_length(${digits}) > 1, '.', ''), substr(${digits}, 2), 'e', ${exponent})`;
  return `concat(if(${n} < 0, '-', ''), case
    when abs(${n}) >= 1e21 then replace(${text}, 'e', 'e+')
    when ${n} <> 0 and abs(${n}) < 1e-6 then ${scientific}
    when ${text} like '%e%' then rpad(${digits}, ${exponent} + 1, '0')
    else ${text} end)`;
}
