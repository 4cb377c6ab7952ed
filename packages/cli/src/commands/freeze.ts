import { Option, type Command } from 'commander';
import { addDatabaseOptions, withDatabase, type DatabaseOptions } from '../database';
import { UsageError } from '../errors';
import { check } from '../freeze/check';
import { planFreeze, type Choices } from '../freeze/plan';
import { STYLE_NAMES } from '../freeze/styles';
import { write, type WriteOptions } from '../freeze/write';
import type { Terminal } from '../terminal';
import { examples } from './help';

interface Options extends DatabaseOptions, WriteOptions, Choices {
  out: string;
  check?: boolean;
}

export function define(command: Command, terminal: Terminal): void {
  addDatabaseOptions(command)
    .requiredOption('--out <dir>', 'the folder for migrations/, models/ and freeze.json')
    .addOption(new Option('--style <style>', "the models' base (default: as before, else flex)").choices(STYLE_NAMES))
    .option('--enforce-keys', 'make recorded references real foreign keys (default: as before, else not)')
    .option('--no-enforce-keys', 'enforce only the foreign keys that the database does')
    .addOption(new Option('--check', 'write nothing, and fail if anything differs').conflicts(['accept', 'migration']))
    .option('--accept', 'go on past changes that need a migration of your own, such as drops')
    .option('--no-migration', 'record the schema and write the models only')
    .addHelpText(
      'after',
      examples('medusa freeze --db app.db --out db', 'medusa freeze --db postgres://localhost/app --out db --check'),
    )
    .action(async (options: Options) => {
      const { out } = options;
      if (out === '') throw new UsageError('--out is empty. Give a folder, such as db.');
      const plan = await withDatabase(options, terminal, { readOnly: true }, (storage) =>
        planFreeze(storage, out, options),
      );
      await (options.check ? check(plan, out, terminal) : write(plan, options, terminal));
    });
}
