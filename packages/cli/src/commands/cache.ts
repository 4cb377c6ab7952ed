import { existsSync } from 'node:fs';
import { FileCache, openCache, type Cache } from '@medusa/cache-file';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { addDatabaseOptions, withDatabase, type DatabaseOptions } from '../database';
import { UsageError } from '../errors';
import { count, quote } from '../output/words';
import type { Terminal } from '../terminal';
import { examples } from './help';

interface CacheOptions extends DatabaseOptions {
  cache?: string;
}

const UNITS = ['', 'k', 'm', 'g', 't'];

function byteSize(text: string): number {
  const [, amount, unit = '', binary] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?$/i.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Give a size such as 1000000, 500MB or 2GiB.');
  return Math.floor(Number(amount) * (binary ? 1024 : 1000) ** UNITS.indexOf(unit.toLowerCase()));
}

const amount = ({ entries, bytes }: { entries: number; bytes: number }): string =>
  `${count(entries, 'entry', 'entries')}, ${count(bytes, 'byte')}`;

/** Prints what `work` says of the cache that the user named. */
async function withCache(
  options: CacheOptions,
  terminal: Terminal,
  readOnly: boolean,
  work: (cache: Cache) => Promise<string>,
): Promise<void> {
  const uri = options.cache ?? terminal.env.MEDUSA_CACHE;
  if (!uri) throw new UsageError('Name the cache with --cache or MEDUSA_CACHE: a folder, redis://… or storage:db.');
  const use = async (): Promise<void> => {
    const cache = await openCache(uri);
    try {
      // A cache reads a missing folder as empty, which here would hide a mistyped name.
      if (cache instanceof FileCache && !existsSync(cache.path))
        throw new UsageError(`There is no folder ${quote(cache.path)}.`);
      await terminal.write(`${await work(cache)}\n`);
    } finally {
      await cache.close();
    }
  };
  if (!uri.startsWith('storage:')) return use();
  // Opening for writing would create a database that is not there.
  if (!readOnly) await withDatabase(options, terminal, { readOnly: true }, async () => undefined);
  await withDatabase(options, terminal, { readOnly }, use);
}

export function define(command: Command, terminal: Terminal): void {
  command.addHelpText('after', examples('medusa cache stats --cache /var/cache/app'));
  const subcommand = (name: string, summary: string, example: string): Command =>
    addDatabaseOptions(
      command
        .command(name)
        .description(summary)
        .option('--cache <uri>', 'a folder, redis://… or, for the table in --db, storage:db (default: MEDUSA_CACHE)')
        .addHelpText('after', examples(`medusa cache ${name} --cache /var/cache/app${example}`)),
    );

  subcommand('stats', 'Count the entries and their bytes', '')
    .addOption(new Option('--format <format>', 'the output').choices(['text', 'json']).default('text'))
    .action((options: CacheOptions & { format: string }) =>
      withCache(options, terminal, true, async (cache) => {
        const stats = await cache.stats();
        return options.format === 'json' ? JSON.stringify(stats) : `${amount(stats)} (${stats.expired} expired)`;
      }),
    );

  subcommand('prune', 'Remove expired entries, then the oldest down to a size', ' --max-bytes 500MB')
    .option('--max-bytes <size>', 'the most to keep, such as 500MB or 2GiB', byteSize)
    .option('--app-version <version>', 'also remove the entries of application versions older than this')
    .action((options: CacheOptions & { maxBytes?: number; appVersion?: string }) =>
      withCache(options, terminal, false, async (cache) => {
        if (options.appVersion !== undefined) cache.setVersionID(options.appVersion);
        return `Removed ${amount(await cache.prune({ maxBytes: options.maxBytes }))}`;
      }),
    );

  subcommand('clear', 'Remove every entry, or those of one class', ' pages')
    .argument('[class]', 'only this class of entries')
    .action((name: string | undefined, options: CacheOptions) =>
      withCache(options, terminal, false, async (cache) => `Removed ${amount(await cache.clear(name))}`),
    );
}
