import { InvalidArgumentError, Option, type Command } from 'commander';
import { addDatabaseOptions, type DatabaseOptions } from '../database';
import { importFiles } from '../import/import-files';
import type { ImportOptions } from '../import/types';
import type { Kind } from '../survey/survey';
import type { Terminal } from '../terminal';
import { examples } from './help';
import { lineNumber, repeated } from './option-values';

const KINDS = ['text', 'integer', 'real', 'decimal', 'bigint', 'boolean', 'day', 'date', 'json', 'binary'] as const;

function columnType(text: string): { column: string; kind: Kind } {
  const [, column, name] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
  const kind = KINDS.find((each) => each === name);
  if (!column || !kind) throw new InvalidArgumentError(`Write COLUMN=KIND, where KIND is one of ${KINDS.join(', ')}.`);
  return { column, kind };
}

function delimiter(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (!/^[^"\r\n]+$/.test(text)) throw new InvalidArgumentError("Give a separator such as ';' or tab.");
  return text;
}

function name(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('A name cannot be blank.');
  return text;
}

export function define(command: Command, terminal: Terminal): void {
  addDatabaseOptions(command)
    .argument('<file...>', 'CSV, TSV, JSON or JSON Lines; - is standard input')
    .option('--table <name>', 'the table (default: named after the file)', name)
    .option(
      '--pk <column>',
      "the key; repeat it for a key of several columns (default: the file's id, else a new id)",
      repeated(name),
    )
    .option('--upsert', 'update rows whose key is in the table already')
    .option('--type <column=kind>', `a column's kind: ${KINDS.join(', ')}`, repeated(columnType))
    .optionsGroup('To override what is worked out from the file:')
    .addOption(new Option('--format <format>', 'the format').choices(['csv', 'tsv', 'json', 'jsonl']))
    .option('--encoding <name>', 'such as utf-16le, windows-1251 or sjis')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2024').choices(['dmy', 'mdy', 'ymd']))
    .optionsGroup('For CSV and TSV:')
    .option('--delimiter <text>', "the separator, such as ';' or tab", delimiter)
    .option('--header-line <line>', 'the line on which the table begins', lineNumber)
    .option('--no-header', 'the first row is data')
    .option('--skip-line <line>', 'leave out the row that begins on this line', repeated(lineNumber))
    .option('--null <text>', 'read this text, such as n/a, as an empty cell', repeated(String))
    .option('--pad-rows', 'accept rows with too few cells')
    .option('--no-trim', 'keep spaces around cells that have no quotes')
    .option('--no-quotes', 'a quote is a character like any other')
    .addHelpText(
      'after',
      examples(
        'medusa import books.csv',
        'medusa import prices.csv --pk sku --upsert --type price=decimal',
        'gunzip -c events.jsonl.gz | medusa import - --table events --db postgres://localhost/app',
      ),
    )
    .action((files: string[], options: ImportOptions & DatabaseOptions) => importFiles(files, options, terminal));
}
