import type { Storage } from '@medusa/storage';
import { fold } from '../values/names';

/** Literals, quoted names, comments and parameters, which are passed over, and then bare words. */
const PIECES = /'(?:[^']|'')*'|"[^"]*"|`[^`]*`|--.*|\/\*[^]*?\*\/|:\w+|([\p{L}_][\p{L}\p{N}_$]*)(?![\p{L}\p{N}_$(])/gu;
/** Words that are SQL far more often than they are somebody's column. */
const KEYWORDS =
  /^(?:select|from|where|group|order|by|limit|as|on|in|is|and|or|not|to|set|end|desc|left|right|values|all)$/;

/**
 * When a statement failed over a name that the database spells with other capitals, says so and gives the statement
 * with those names quoted.
 */
export async function nameHint(storage: Storage, sql: string, failure: string): Promise<string | undefined> {
  const words = new Set([...sql.matchAll(PIECES)].map(([piece, word]) => fold(word ?? piece.slice(1, -1))));
  const tables = (await storage.schema.tableNames()).filter((name) => words.has(fold(name)));
  const columns: string[] = [];
  for (const name of tables)
    columns.push(...((await storage.schema.table(name))?.columns ?? []).map((each) => each.name));

  const blamed = new Set(failure.match(/[\p{L}\p{N}_$]+/gu));
  let culprit: string | undefined;
  const mended = sql.replace(PIECES, (piece: string, word: string | undefined, at: number) => {
    if (word === undefined || KEYWORDS.test(fold(word))) return piece;
    const isTable =
      sql[at + word.length] === '.' || /\b(?:from|join|update|into)\s+$/i.test(sql.slice(Math.max(0, at - 40), at));
    const alike = (isTable ? tables : [...columns, ...tables]).filter((name) => fold(name) === fold(word));
    const name = alike.includes(word) ? word : alike[0];
    if (name === undefined || (name === word && name === fold(name))) return piece;
    // The database has named the word in a spelling that is not the real one.
    if (!blamed.has(name) && (blamed.has(fold(word)) || blamed.has(word))) culprit ??= name;
    return storage.dialect.quote(name);
  });
  if (culprit === undefined) return undefined;
  return `This database finds ${storage.dialect.quote(culprit)} only by its exact capitals, in quotes. Try:\n  ${mended}`;
}
