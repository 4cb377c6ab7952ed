import { readFileSync, symlinkSync, rmSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createDatabase, describeWithServer, TARGETS } from '@medusa/testing';
import { using } from '../support';
import { node, projects } from './support';

const newProject = projects();
const PACKAGE = join(__dirname, '..', '..');
const GUIDE = readFileSync(join(PACKAGE, '../../docs/prototype-to-production.md'), 'utf8');

const blocks = (language: string) =>
  Array.from(GUIDE.matchAll(new RegExp(`^\`\`\`${language}\\b.*\\n([^]*?)^\`\`\``, 'gm')), ([, code]) => code).join(
    '\n',
  );

/** The guide also imports this package, which is not among its own dependencies. */
function installCli(root: string): void {
  const modules = join(root, 'node_modules');
  rmSync(modules);
  mkdirSync(join(modules, '@medusa'), { recursive: true });
  for (const name of [
    'knex',
    'pg',
    ...readdirSync(join(PACKAGE, 'node_modules/@medusa')).map((it) => `@medusa/${it}`),
  ]) {
    symlinkSync(join(PACKAGE, 'node_modules', name), join(modules, name), 'junction');
  }
  symlinkSync(PACKAGE, join(modules, '@medusa/cli'), 'junction');
}

describeWithServer('postgres', 'the guide from prototype to production', () => {
  test('runs from SQLite to PostgreSQL, and through the generated models, in an ES-module project', async () => {
    const { root, file, compile } = newProject('module');
    const database = await createDatabase(TARGETS.find(({ name }) => name === 'postgres'));
    try {
      installCli(root);
      const env = { DATABASE_URL: database.url };
      file('guide.ts', blocks('ts'));
      expect(await compile()).toBe('');
      const guide = await node(root, ['dist/guide.js'], env);
      expect(guide).toMatchObject({ code: 0, output: expect.stringContaining('No drift in 4 tables.') });
      expect(guide.output).toContain('"post": column "rating" (real) is new');

      rmSync(join(root, 'guide.ts'));
      file('app.ts', blocks('js'));
      expect(await compile()).toBe('');
      expect(await node(root, ['dist/app.js'], env)).toEqual({ code: 0, output: 'Frances Compilers\nGrace Notes\n' });
      expect(await using(database).rows('author')).toHaveLength(2);
    } finally {
      await database.drop();
    }
  });
});
