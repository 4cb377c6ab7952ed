import type { Storage } from '@medusa/storage';
import { Option, type Command } from 'commander';
import { UsageError } from './errors';
import type { Terminal } from './terminal';

export interface DatabaseOptions {
  db?: string;
  driver?: 'sqlite3' | 'better-sqlite3';
}

export function addDatabaseOptions(command: Command): Command {
  return command
    .option('--db <url>', 'a SQLite file, postgres://… or mariadb://… (default: MEDUSA_DB, else medusa.db)')
    .addOption(new Option('--driver <name>', 'the SQLite driver').choices(['sqlite3', 'better-sqlite3']));
}

/** Connects to the database that the user named, for as long as `work` takes. */
export async function withDatabase<T>(
  { db, driver }: DatabaseOptions,
  terminal: Terminal,
  { readOnly }: { readOnly: boolean },
  work: (storage: Storage) => Promise<T>,
): Promise<T> {
  if (db === '') throw new UsageError('--db is empty. Give a file, such as app.db, or a database URL.');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a command may offer --db and yet not need it
  const { connect } = require('@medusa/storage') as typeof import('@medusa/storage');
  const storage = await connect(db ?? (terminal.env.MEDUSA_DB || 'medusa.db'), { driver, readOnly });
  try {
    return await work(storage);
  } finally {
    await storage.close();
  }
}
