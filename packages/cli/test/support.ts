import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { temporaryFolder } from '@medusa/testing';
import { run } from '../src';

export const BIN = join(__dirname, '..', 'bin', 'medusa.js');

export interface Result {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** Runs the command in this process. `stdin` may be a list of chunks. */
export async function medusa(
  args: string[],
  {
    stdin = [],
    env = {},
    isTTY = false,
  }: { stdin?: string | Iterable<Buffer>; env?: Record<string, string>; isTTY?: boolean } = {},
): Promise<Result> {
  const output = { stdout: '', stderr: '' };
  const sink = (name: keyof typeof output) =>
    new Writable({
      write(chunk, _, done) {
        output[name] += chunk;
        done();
      },
    });
  const code = await run(args, {
    stdin: Readable.from(typeof stdin === 'string' ? [Buffer.from(stdin)] : stdin),
    stdout: sink('stdout'),
    stderr: Object.assign(sink('stderr'), { isTTY }),
    env,
  });
  return { code, ...output };
}

/** Starts the built command in a process of its own. */
export function startMedusa(args: string[], { cwd, env }: { cwd?: string; env?: Record<string, string> } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, MEDUSA_DB: '', ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise<Result>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }));
  });
  return { child, ended };
}

/** A folder that lasts until the suite ends. Call it outside a test. */
export function scratch() {
  const folder = temporaryFolder();
  afterAll(folder.remove);
  return {
    path: folder.path,
    /** Writes a file, and gives its path. */
    file(name: string, content: string | Buffer): string {
      writeFileSync(join(folder.path, name), content);
      return join(folder.path, name);
    },
  };
}

/** The commands, bound to one database. */
export function using({ url, options }: { url: string; options?: { driver?: string } }) {
  const flags = ['--db', url, ...(options?.driver ? ['--driver', options.driver] : [])];
  const attempt = (...args: string[]) => medusa([...args, ...flags]);
  const succeed = async (...args: string[]) => {
    const result = await attempt(...args);
    if (result.code !== 0) throw new Error(`medusa ${args.join(' ')} failed:\n${result.stderr}`);
    return result;
  };
  const json = async (...args: string[]) => JSON.parse((await succeed(...args, '--format', 'json')).stdout);
  return {
    flags,
    attempt,
    succeed,
    json,
    rows: (table: string) => json('export', table),
    tableNames: async () => (await json('schema')).tables.map((table) => table.name),
    kinds: async (table: string) =>
      Object.fromEntries((await json('schema', table)).tables[0].columns.map(({ name, kind }) => [name, kind])),
  };
}

/** Imports a file's content into a new SQLite database, and gives what came of it. Call it outside a test. */
export function importer(defaultName: string) {
  const folder = scratch();
  let made = 0;
  return async (content: string | Buffer, ...args: string[]) => {
    const database = using({ url: join(folder.path, `${++made}.db`), options: { driver: 'better-sqlite3' } });
    const result = await database.attempt('import', folder.file(defaultName, content), ...args);
    const table = defaultName.replace(/\..*/, '');
    const exists = result.code === 0 && (await database.tableNames()).includes(table);
    const rows = exists ? await database.rows(table) : undefined;
    return { ...result, stderr: result.stderr.replaceAll(`${folder.path}/`, ''), rows, database };
  };
}
