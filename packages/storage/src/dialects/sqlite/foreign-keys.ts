import { refuse } from '../../schema/draft-table';
import { describeKey, keyClause, type KeyStep } from '../../schema/foreign-keys';
import { sameLink, type Link } from '../../schema/links';
import { isCode, scan, unquote, type Token } from '../../sql/scanner';
import { quote } from './literals';
import type { SqliteSession } from './session';
import { rewriteTable } from './table-sql';

/** SQLite has no statement for this, and rebuilding the table would cascade deletes, and lose its triggers. */
export async function changeForeignKey(session: SqliteSession, step: KeyStep): Promise<void> {
  await rewriteTable(session, step.table, (sql) => {
    const subject = describeKey(step.table, step.key);
    const tokens = scan(sql, 'sqlite');
    const bounds = /^create table/i.test(sql) ? boundsOf(tokens) : [];
    const text = (start: number, end?: number): string =>
      tokens
        .slice(start, end)
        .map((token) => token.text)
        .join('');
    const end = bounds.at(-1) ?? refuse(`Cannot change the ${subject}: "${step.table}" is not an ordinary table.`);
    if (step.type === 'foreignKey') return `${text(0, end)}, ${keyClause(step.key, quote)}${text(end)}`;
    const at = bounds.findIndex((start, index) => declares(tokens.slice(start + 1, bounds[index + 1]), step.key));
    if (at < 1) {
      refuse(`Cannot drop the ${subject}: it is not a "foreign key" clause of its own. Rebuild the table without it.`);
    }
    return text(0, bounds[at]) + text(bounds[at + 1] as number);
  });
}

/** The places of the brackets round the table's parts, and of the commas between them. */
function boundsOf(tokens: readonly Token[]): number[] {
  const bounds: number[] = [];
  let depth = 0;
  for (const [at, { text }] of tokens.entries()) {
    if (text === '(' ? depth++ === 0 : text === ',' && depth === 1) bounds.push(at);
    if (text === ')' && --depth === 0) return [...bounds, at];
  }
  return [];
}

/** Whether this part of a table is that foreign key, and nothing more. */
function declares(part: readonly Token[], key: Link): boolean {
  const fold = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const all = part.filter(isCode).map(({ text }) => fold(text));
  const words = all.slice(all[0] === 'constraint' ? 2 : 0);
  if (words[0] !== 'foreign') return false;
  // SQLite needs no comma between constraints.
  if (words.slice(1).some((word) => /^(?:constraint|primary|unique|check|foreign)$/.test(word))) return false;
  const listAt = (open: number): string[] =>
    words
      .slice(open + 1, words.indexOf(')', open))
      .filter((word) => word !== ',')
      .map(unquote);
  const parent = words.indexOf('references') + 1;
  const wanted = {
    columns: key.columns.map(fold),
    table: fold(key.table),
    referencedColumns: key.referencedColumns.map(fold),
  };
  return sameLink(wanted, {
    columns: listAt(2),
    table: unquote(words[parent] ?? ''),
    referencedColumns: words[parent + 1] === '(' ? listAt(parent + 1) : wanted.referencedColumns,
  });
}
