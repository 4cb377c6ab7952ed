import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { FlexRepository } from '@medusa/flex-model';
import { connect } from '@medusa/storage';
import knex from 'knex';
import { scratch, using } from '../support';

export interface Database {
  url: string;
  options: { driver?: 'sqlite3' | 'better-sqlite3' };
}

export const BUNDLER = { module: 'preserve', moduleResolution: 'bundler', verbatimModuleSyntax: true, noEmit: true };

export async function withStorage<T>({ url, options }: Database, work: (storage) => Promise<T>): Promise<T> {
  const storage = await connect(url, options);
  try {
    return await work(storage);
  } finally {
    await storage.close();
  }
}

export const runSql = (database: Database, ...statements: string[]) =>
  withStorage(database, async (storage) => {
    for (const statement of statements) await storage.execute(statement);
  });

/** Saves each table's objects while fluid. */
export const grow = (database: Database, tables: Record<string, object[]>) =>
  withStorage(database, async (storage) => {
    const repo = new FlexRepository(storage, { frozen: false });
    for (const [table, rows] of Object.entries(tables))
      for (const row of rows) await repo.save(repo.create(table, row));
  });

export function knexConfig({ url, options }: Database) {
  if (url.startsWith('sqlite:')) {
    return { client: options.driver, connection: { filename: url.slice('sqlite:'.length) }, useNullAsDefault: true };
  }
  return { client: url.startsWith('postgres') ? 'pg' : 'mysql2', connection: url.replace(/^mariadb/, 'mysql') };
}

/** Runs knex's own runner, on a knex that Medusa has never seen. */
export async function migrate(database: Database, out: string, action = 'latest', settings = {}) {
  const instance = knex(knexConfig(database));
  try {
    return await instance.migrate[action]({ directory: join(out, 'migrations'), ...settings });
  } finally {
    await instance.destroy();
  }
}

/** Every file below a folder, with its text and the time it was written. */
export function contentsOf(folder: string): Record<string, [text: string, written: number]> {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    files.map((path) => [path, [readFileSync(join(folder, path), 'utf8'), statSync(join(folder, path)).mtimeMs]]),
  );
}

export function node(cwd: string, args: string[], env = {}): Promise<{ code: unknown; output: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, output: stdout + stderr }),
    );
  });
}

/** Makes applications that have the packages installed, each with a SQLite prototype. Call it outside a test. */
export function projects() {
  const folder = scratch();
  let made = 0;
  return (type: 'commonjs' | 'module' = 'commonjs') => {
    const root = join(folder.path, String(++made));
    const file = (path: string, text: string | Buffer) => {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    };
    file('package.json', JSON.stringify({ type }));
    symlinkSync(join(__dirname, '..', '..', 'node_modules'), join(root, 'node_modules'), 'junction');
    const sqlite = (name: string): Database => ({
      url: `sqlite:${join(root, name)}`,
      options: { driver: 'better-sqlite3' },
    });
    const [out, prototype] = [join(root, 'db'), sqlite('prototype.db')];
    const attemptOn = async (database: Database, ...args: string[]) => {
      const { code, stdout, stderr } = await using(database).attempt('freeze', '--out', out, ...args);
      return { code, stdout: stdout.replaceAll(`${root}/`, ''), stderr: stderr.replaceAll(`${root}/`, '') };
    };
    const attempt = (...args: string[]) => attemptOn(prototype, ...args);
    return {
      ...{ root, out, prototype, sqlite, file, attempt, attemptOn },
      read: (path: string) => readFileSync(join(root, path), 'utf8'),
      migrations: () => readdirSync(join(out, 'migrations')).sort(),
      async freeze(...args: string[]) {
        const result = await attempt(...args);
        if (result.code !== 0) throw new Error(`medusa freeze failed:\n${result.stderr}`);
        return result;
      },
      /** Compiles the models together with `usage`, and loads them. */
      async load(usage: string) {
        file('use.ts', usage);
        expect(await this.compile()).toBe('');
        return createRequire(__filename)(join(root, 'dist/db/models/index.js'));
      },
      /** Compiles every TypeScript file of the project into `dist`, and gives the compiler's complaints. */
      async compile(options = {}) {
        const compilerOptions = {
          ...{ strict: true, noImplicitOverride: true, noUnusedLocals: true, noUncheckedIndexedAccess: true },
          ...{ exactOptionalPropertyTypes: true, isolatedModules: true, declaration: true, skipLibCheck: true },
          ...{ target: 'es2023', lib: ['es2023'], module: 'nodenext', rootDir: '.', outDir: 'dist', types: ['node'] },
          typeRoots: [dirname(dirname(require.resolve('@types/node/package.json')))],
          ...options,
        };
        file('tsconfig.json', JSON.stringify({ compilerOptions, exclude: ['dist', 'node_modules'] }));
        const { code, output } = await node(root, [require.resolve('typescript/bin/tsc')]);
        return code === 0 ? '' : `tsc ended with ${code}\n${output}`;
      },
    };
  };
}

/** What follows `get` in each getter of a generated class: those of the columns, in order, then of the relations. */
export const accessorsOf = (Model): string[] =>
  Object.getOwnPropertyNames(Model.prototype)
    .filter((name) => typeof Object.getOwnPropertyDescriptor(Model.prototype, name).value === 'function')
    .flatMap((name) => (name.startsWith('get') ? name.slice(3) : []));
