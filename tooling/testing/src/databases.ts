import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { createConnection } from 'mysql2/promise';
import { Client } from 'pg';
import { temporaryFolder } from './folders';
import { describeWithServer, SERVERS } from './servers';

export interface Target {
  name: 'sqlite3' | 'better-sqlite3' | 'postgres' | 'mariadb';
  dialect: 'sqlite' | 'postgres' | 'mariadb';
  /** The second argument for `connect`. */
  options: { driver?: 'sqlite3' | 'better-sqlite3' };
}

export interface TestDatabase extends Target {
  url: string;
  drop(): Promise<void>;
}

export const TARGETS: readonly Target[] = [
  { name: 'sqlite3', dialect: 'sqlite', options: { driver: 'sqlite3' } },
  { name: 'better-sqlite3', dialect: 'sqlite', options: { driver: 'better-sqlite3' } },
  { name: 'postgres', dialect: 'postgres', options: {} },
  { name: 'mariadb', dialect: 'mariadb', options: {} },
];

async function administer(server: 'postgres' | 'mariadb', sql: string): Promise<void> {
  const client =
    server === 'postgres' ? await new Client(SERVERS.postgres).connect() : await createConnection(SERVERS.mariadb);
  try {
    await (client as { query(sql: string): Promise<unknown> }).query(sql);
  } finally {
    await client.end();
  }
}

/** A new, empty database. For SQLite, the file does not exist yet. */
export async function createDatabase(target: Target): Promise<TestDatabase> {
  const { dialect } = target;
  if (dialect === 'sqlite') {
    const folder = temporaryFolder();
    return { ...target, url: `sqlite:${join(folder.path, 'test.db')}`, drop: async () => folder.remove() };
  }
  const name = `medusa_test_${randomBytes(8).toString('hex')}`;
  const url = new URL(SERVERS[dialect]);
  url.pathname = name;
  await administer(dialect, `create database ${name}`);
  const drop = `drop database if exists ${name}${dialect === 'postgres' ? ' with (force)' : ''}`;
  return { ...target, url: url.href, drop: () => administer(dialect, drop) };
}

/**
 * Runs a suite on both SQLite drivers, PostgreSQL and MariaDB. The suite's `open` makes an empty database, which is
 * dropped when the suite ends. `MEDUSA_TEST_ONLY=postgres,sqlite3` narrows a run, outside CI.
 */
export function describeEachDatabase(
  title: string,
  suite: (target: Target, open: () => Promise<TestDatabase>) => void,
): void {
  const only = process.env.CI === 'true' ? undefined : process.env.MEDUSA_TEST_ONLY?.split(',');
  for (const target of TARGETS) {
    const name = `${title} on ${target.name}`;
    const body = (): void => {
      const made: TestDatabase[] = [];
      suite(target, async () => {
        const database = await createDatabase(target);
        made.push(database);
        return database;
      });
      // Registered last, so that the suite's own hooks close their connections first.
      afterAll(async () => {
        for (const database of made) await database.drop();
      });
    };
    if (only && !only.includes(target.name)) describe.skip(name, body);
    else if (target.dialect === 'sqlite') describe(name, body);
    else describeWithServer(target.dialect, name, body);
  }
}
