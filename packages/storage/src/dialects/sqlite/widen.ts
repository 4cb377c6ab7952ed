import type { Column } from '../../api/schema';
import { refuse } from '../../schema/draft-table';
import type { Step } from '../../schema/plan';
import { isCode, scan, unquote, type Token } from '../../sql/scanner';
import { convertedValue } from '../conversion';
import { defaultClause, quote, textOf } from './literals';
import type { SqliteSession } from './session';
import { rewriteTable } from './table-sql';

type Widening = Extract<Step, { type: 'widen' }>;

const TEXTS = 'temp."#texts"';
const PAGE_ROWS = 500;

/** Changes the declared type in place. Rebuilding the table would cascade deletes, and lose its triggers and views. */
export async function widen(session: SqliteSession, step: Widening): Promise<void> {
  const { table, from, to } = step;
  const converts = from.kind !== 'null' && to.kind !== 'real';
  if (converts) {
    const spelledHere = from.kind === 'real' || from.kind === 'binary';
    if (spelledHere) await spellValues(session, step);
    // With no affinity, old and new values can stand side by side in the column and its indexes.
    await redeclare(session, table, from, 'MEDUSA_1_NULL BLOB', defaultClause(from));
    const lookUp = (): string => `(select new from ${TEXTS} where old = +${quote(table)}.${from.quotedName})`;
    const value = convertedValue(from, to.kind, {
      text: spelledHere ? lookUp : () => textOf(from.quotedName, from),
      base64: lookUp,
      jsonString: (text) => `json_quote(${text})`,
      concat: (parts) => parts.join(' || '),
    });
    await withoutTriggers(
      session,
      table,
      `update ${quote(table)} set ${from.quotedName} = ${value} where ${from.quotedName} is not null`,
    );
    if (spelledHere) await session.run(`drop table ${TEXTS}`);
  }
  await redeclare(session, table, from, to.nativeType, defaultClause(to));
}

/** SQLite can write neither base64 nor a real's shortest digits, so each distinct value is spelled here. */
async function spellValues(session: SqliteSession, { table, from }: Widening): Promise<void> {
  await session.run(`create table ${TEXTS} (id integer primary key, old unique, new)`);
  await session.run(
    `insert into ${TEXTS} (old) select distinct ${from.quotedName} from ${quote(table)} where ${from.quotedName} is not null`,
  );
  const pageRows = from.kind === 'binary' ? 10 : PAGE_ROWS;
  for (let last = 0; ; last += pageRows) {
    const { rows } = await session.run(
      `select id, old from ${TEXTS} where id > ? order by id limit ?`,
      [last, pageRows],
      { width: 2 },
    );
    if (rows.length === 0) return;
    await session.run(
      `insert into ${TEXTS} (id, new) values ${rows.map(() => '(?, ?)').join(', ')} on conflict (id) do update set new = excluded.new`,
      rows.flatMap(([id, old]) => [id, Buffer.isBuffer(old) ? old.toString('base64') : String(old)]),
    );
  }
}

async function withoutTriggers(session: SqliteSession, table: string, sql: string): Promise<void> {
  const triggers: { name: string; sql: string }[] = [];
  for (const schema of ['main', 'temp']) {
    const found = await session.records<{ name: string; sql: string }>(
      `select name, sql from ${schema}.sqlite_master where type = 'trigger' and tbl_name = ? collate nocase order by rowid`,
      [table],
    );
    for (const trigger of found) {
      await session.run(`drop trigger ${schema}.${quote(trigger.name)}`);
      triggers.push(schema === 'temp' ? { ...trigger, sql: trigger.sql.replace(/^create/i, '$& temp') } : trigger);
    }
  }
  await session.run(sql);
  for (const trigger of triggers) await session.run(trigger.sql);
}

async function redeclare(
  session: SqliteSession,
  table: string,
  column: Column,
  type: string,
  defaults: string,
): Promise<void> {
  await rewriteTable(
    session,
    table,
    (sql) =>
      rewriteColumn(sql, column, type, defaults) ??
      refuse(`The definition of column "${column.name}" of "${table}" was not understood.`),
  );
}

/** Replaces one column's type and default in a `create table` statement, and leaves all else as it was written. */
function rewriteColumn(sql: string, column: Column, type: string, defaults: string): string | undefined {
  const tokens = scan(sql, 'sqlite');
  const code = tokens.filter(isCode);
  const start = code.findIndex(
    (token, at) =>
      /^MEDUSA_\d+_\w+$/i.test(token.text) &&
      /^[(,]$/.test(code[at - 2]?.text ?? '') &&
      unquote(code[at - 1]?.text ?? '') === column.name,
  );
  if (start < 0) return undefined;
  const replace = (first: number, last: number, text: string): void => {
    const [from, to] = [tokens.indexOf(code[first] as Token), tokens.indexOf(code[last] as Token)];
    tokens.splice(from, to - from + 1, { type: 'word', text });
  };
  const typeEnd =
    code[start + 2]?.text === '(' ? code.findIndex((token, at) => at > start && token.text === ')') : start + 1;
  let keyword: number | undefined;
  let end = typeEnd + 1;
  for (let depth = 0; end < code.length; end++) {
    const text = code[end]?.text.toLowerCase();
    if (depth === 0 && (text === ',' || text === ')')) break;
    if (
      depth === 0 &&
      keyword !== undefined &&
      /^(?:not|null|check|unique|references|collate|constraint|primary)$/.test(text ?? '') &&
      end > keyword + 1
    )
      break;
    if (depth === 0 && text === 'default' && code[end - 1]?.text.toLowerCase() !== 'set') keyword = end;
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
  }
  if (keyword !== undefined && defaults !== '') replace(keyword, end - 1, defaults.trim());
  replace(start, typeEnd, type);
  return tokens.map((token) => token.text).join('');
}
