import { QueryError } from '../../errors';
import { opening } from '../../sql/classify';
import { isCode, scan } from '../../sql/scanner';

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
