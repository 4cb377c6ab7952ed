import { QueryError, type Storage } from '@medusa/storage';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { addDatabaseOptions, withDatabase, type DatabaseOptions } from '../database';
import { UsageError, messageOf } from '../errors';
import { formatRows, type OutputFormat } from '../output/formats';
import { count } from '../output/words';
import { nameHint } from '../sql/name-hint';
import type { Terminal } from '../terminal';
import { examples } from './help';
import { repeated } from './option-values';

interface QueryOptions extends DatabaseOptions {
  param?: [string, unknown][];
  format: OutputFormat;
  raw?: boolean;
  write?: boolean;
}

const FIRST_WORD = /^(?:\s|--.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(\w*)/;
const CHANGES_ROWS = /^(?:insert|update|delete|replace|merge)$/;
const CHANGES_SCHEMA = /^(?:create|alter|drop|truncate|rename|vacuum|analyze|reindex)$/;

/** A value is text, unless it is a number in its plainest spelling. Double quotes keep such a number text. */
function parameter(text: string): [string, unknown] {
  const [, name, value] = /^:?(\w+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined) throw new InvalidArgumentError('Write NAME=VALUE, such as year=1815.');
  const isNumber = (digits: string): boolean =>
    /^-?[\d.]+$/.test(digits) && String(Number(digits)) === digits && digits.length < 16;
  const unquoted = /^"(.*)"$/.exec(value)?.[1];
  return [name, isNumber(value) ? Number(value) : unquoted !== undefined && isNumber(unquoted) ? unquoted : value];
}

async function explain(error: unknown, storage: Storage, sql: string): Promise<unknown> {
  if (!(error instanceof QueryError)) return error;
  const failure = messageOf(error.cause ?? error);
  const hint = /read.?only/i.test(failure)
    ? 'To let this statement change the database, add --write.'
    : await nameHint(storage, sql, failure).catch(() => undefined);
  return hint ? new UsageError(`${failure}\n${hint}`, { cause: error }) : error;
}

async function query(sql: string, options: QueryOptions, terminal: Terminal): Promise<void> {
  if (sql.trim() === '') throw new UsageError('The SQL is empty. Try: medusa query "select * from books"');
  const verb = FIRST_WORD.exec(sql)?.[1]?.toLowerCase() ?? '';
  const changes = CHANGES_ROWS.test(verb) || CHANGES_SCHEMA.test(verb);
  const readOnly = !changes && !options.write;
  const params = options.param && Object.fromEntries(options.param);
  // Only `create` may bring a database into being; for the rest, a missing one is a mistyped name.
  if (!readOnly && verb !== 'create') await withDatabase(options, terminal, { readOnly: true }, async () => undefined);

  await withDatabase(options, terminal, { readOnly }, async (storage) => {
    try {
      if (changes && !/\breturning\b/i.test(sql)) {
        const result = await storage.execute(sql, params);
        return await terminal.write(CHANGES_ROWS.test(verb) ? `Changed ${count(result.changes, 'row')}\n` : 'Done\n');
      }
      for await (const text of formatRows(storage.stream(sql, params), options.format, options.raw))
        await terminal.write(text);
    } catch (error) {
      throw await explain(error, storage, sql);
    }
  });
}

export function define(command: Command, terminal: Terminal): void {
  addDatabaseOptions(command)
    .argument('<sql>', 'one statement, with :name where a parameter goes')
    .option('--param <name=value>', 'a value for :name', repeated(parameter))
    .addOption(
      new Option('--format <format>', 'the output').choices(['table', 'json', 'jsonl', 'csv']).default('table'),
    )
    .option('--raw', 'in CSV, leave text that a spreadsheet would run as a formula as it is')
    .option('--write', 'allow changes from a statement that does not begin with insert, update, create or the like')
    .addHelpText('after', examples('medusa query "select title from books where year < :year" --param year=1850'))
    .action((sql: string, options: QueryOptions) => query(sql, options, terminal));
}
