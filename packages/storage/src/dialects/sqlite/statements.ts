import { QueryError } from '../../errors';
import { effectOf, opening } from '../../sql/classify';
import { isCode, scan } from '../../sql/scanner';

/** Read inside a select, it is of the same moment as the rows, and needs no lock of its own. */
export const SCHEMA_VERSION = '(select schema_version from pragma_schema_version)';

export function isSelect(sql: string): boolean {
  return /^(?:select|values|with)\b/.test(opening(sql)) && effectOf(sql, 'sqlite') === 'read';
}

export const positionNames = (width: number): string[] => Array.from({ length: width }, (_, index) => `c${index}`);

/** The start of a statement that reads the rows of `sql` from `"#rows"`. */
export const namedRows = (sql: string, names: readonly string[]): string =>
  `with "#rows"(${names.join(', ')}) as (${sql}\n)`;

/** Most pragmas act when they are prepared, and schema changes are not repeated. */
export function isKeepable(sql: string): boolean {
  return (
    sql === 'pragma schema_version' ||
    (sql.length < 100_000 && !/^(?:pragma|create|alter|drop|explain)\b/.test(opening(sql)))
  );
}

/** The statement without its closing semicolon. node-sqlite3 would silently skip any that followed. */
export function singleStatement(sql: string): string {
  if (!sql.includes(';')) return sql;
  const tokens = scan(sql, 'sqlite');
  const isTrigger = /^create\s+(?:temp\w*\s+)?trigger\b/.test(opening(sql));
  let recent = '';
  const end = tokens.findIndex((token) => {
    const closes = token.text === ';' && (!isTrigger || recent === ';end');
    if (isCode(token)) recent = (recent === ';' ? recent : '') + token.text.toLowerCase();
    return closes;
  });
  if (end < 0) return sql;
  if (tokens.slice(end).some((token) => isCode(token) && token.text !== ';')) {
    throw new QueryError('The SQL holds more than one statement. Run them one at a time.');
  }
  return tokens
    .slice(0, end)
    .map((token) => token.text)
    .join('');
}
