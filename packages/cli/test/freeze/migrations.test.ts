import { join } from 'node:path';
import { Flex, FlexRepository, manyMany, hasMany } from '@medusa/flex-model';
import { describeEachDatabase } from '@medusa/testing';
import { using } from '../support';
import { makeAwkward, makeShop } from './schemas';
import { contentsOf, grow, knexConfig, migrate, node, projects, runSql, withStorage } from './support';

const newProject = projects();

const VALUES = {
  zip: '00501',
  looksLikeJson: '["x"]',
  count: 7,
  ratio: 0.1 + 0.2,
  big: 2n ** 62n,
  yes: false,
  at: new Date('2024-02-29T13:00:00.123Z'),
  bytes: Buffer.from([0, 255]),
  data: { list: [1, '😀'], at: new Date(5) },
  unset: null,
};

const DEFAULTS = [
  { name: 'text', kind: 'text', length: 300, default: `it's \\ "so"\n😀` },
  { name: 'count', kind: 'integer', default: -1, nullable: false },
  { name: 'ratio', kind: 'real', default: 0.1 },
  { name: 'big', kind: 'bigint', default: 2n ** 62n },
  { name: 'yes', kind: 'boolean', default: false },
  { name: 'at', kind: 'date', default: new Date(1234) },
  { name: 'day', kind: 'day', default: '2024-02-29' },
  { name: 'price', kind: 'decimal', precision: 8, scale: 3, default: '1.500' },
  { name: 'bytes', kind: 'binary', default: Buffer.from([0, 255]) },
  { name: 'data', kind: 'json', default: JSON.parse('{"__proto__":[1],"a b":null}') },
];

const readBack = (database, table: string, row: object) =>
  withStorage(database, async (storage) => {
    const repo = new FlexRepository(storage, { frozen: true });
    const model = repo.create(table, row);
    await repo.save(model);
    return (await repo.findByPk(table, model.id)).getAttributes();
  });

const applicationTables = async (database) =>
  (await using(database).tableNames()).filter((name) => !/^knex_/.test(name));

describeEachDatabase('a frozen schema', (_, open) => {
  test('builds through knex, gives the same values back, shows no drift, and rolls back', async () => {
    const { prototype, out, freeze, attemptOn } = newProject();
    await grow(prototype, { sample: [VALUES] });
    await withStorage(prototype, async (storage) => {
      const id = { name: 'id', kind: 'integer', autoIncrement: true };
      await storage.schema.change([{ type: 'createTable', table: 'preset', columns: [id, ...DEFAULTS] }]);
      class Post extends Flex {
        static override fields = { slug: { type: 'string', unique: true } } as const;
        static override relations = {
          tags: manyMany('tag', 'post_tag(post_id, tag_id)'),
          comments: hasMany('comment', 'post_id'),
        };
      }
      const post = Post.build({ slug: 'a', tags: [{ name: 'x' }], comments: [{ body: 'y' }] });
      await new FlexRepository(storage, { frozen: false }).save(post);
    });
    await freeze();

    const target = await open();
    await migrate(target, out);
    expect(await readBack(target, 'sample', VALUES)).toEqual(VALUES);
    const preset = await readBack(target, 'preset', {});
    for (const column of DEFAULTS.slice(0, -1)) expect(preset[column.name]).toEqual(column.default);
    expect(JSON.stringify(preset.data)).toBe('{"__proto__":[1],"a b":null}');
    await readBack(target, 'post', { slug: 'a' });
    await expect(readBack(target, 'post', { slug: 'a' })).rejects.toMatchObject({ name: 'UniqueViolationError' });

    const written = contentsOf(out);
    expect(await attemptOn(target, '--check')).toEqual({ code: 0, stdout: 'No drift in 6 tables.\n', stderr: '' });
    expect(await attemptOn(target)).toMatchObject({ code: 0, stdout: 'Nothing to write: no change in 6 tables.\n' });
    expect(contentsOf(out)).toEqual(written);

    await migrate(target, out, 'rollback');
    expect(await applicationTables(target)).toEqual([]);
  });

  test('takes later changes as one more migration, which keeps the rows and can be undone', async () => {
    const { prototype, out, freeze, attemptOn, migrations, read } = newProject();
    await grow(prototype, { user: [{ name: 'Ada', score: 1, code: 7, later: null }] });
    await freeze();
    const target = await open();
    await migrate(target, out);
    await readBack(target, 'user', { name: 'Ada', score: 1, code: 7 });

    await grow(prototype, {
      user: [{ score: 1.5, code: 'x', later: true, 'a.b as c?': 1, email: 'e' }],
      team: [{ name: 't' }],
    });
    await withStorage(prototype, ({ schema }) =>
      schema.change([
        { type: 'addIndex', table: 'user', columns: ['email'], unique: true },
        { type: 'addIndex', table: 'user', columns: ['name'], unique: true },
        { type: 'addIndex', table: 'user', columns: ['a.b as c?'], references: { table: 'team', columns: ['id'] } },
      ]),
    );
    await freeze();
    expect(migrations()).toHaveLength(2);
    expect(read(`db/migrations/${migrations()[1]}`)).not.toMatch(/createTable',\s+table: 'user'/);
    const behind = await attemptOn(target, '--check');
    expect(behind.code).toBe(1);
    expect(behind.stdout).toContain('"user": column "email" is missing from the database\n');

    await migrate(target, out);
    expect((await attemptOn(target, '--check')).stdout).toBe('No drift in 2 tables.\n');
    const kept = { id: 1, name: 'Ada', score: 1, code: '7', later: null };
    expect(await using(target).rows('user')).toEqual([{ ...kept, email: null, 'a.b as c?': null }]);

    await migrate(target, out, 'down');
    expect(await applicationTables(target)).toEqual(['user']);
    expect(await using(target).rows('user')).toEqual([kept]);
    expect((await using(target).json('schema', 'user')).tables[0].indexes).toEqual([]);
    await migrate(target, out);
    expect((await attemptOn(target, '--check')).code).toBe(0);
  });

  test('builds from tables that another program made, and from awkward names', async () => {
    const { prototype, out, freeze, attemptOn } = newProject();
    await makeShop(prototype);
    await makeAwkward(prototype);
    await runSql(
      prototype,
      `create table loose (id integer primary key, anything, at time, amount numeric, made datetime default current_timestamp,
        misfit integer default 'x', twice integer generated always as (id * 2), tag unique, doc json unique, wide bigint)`,
      'create table dangling (code text primary key, gone_id integer references gone)',
    );
    const { stderr } = await freeze();
    expect(stderr.match(/The foreign key.*/g)).toEqual([
      'The foreign key from "dangling" ("gone_id") to "gone" is recorded and not enforced: that table is not among the frozen ones.',
    ]);
    expect(stderr).toContain('do not share becomes json: "loose" ("anything").');
    expect(stderr).toContain('do not share becomes text: "loose" ("at"), "loose" ("tag").');
    expect(stderr).toContain('30 after the point: "loose" ("amount").');
    expect(stderr).toContain('is left out: "loose" ("made"), "loose" ("misfit").');
    expect(stderr).toContain('which nothing fills: "loose" ("twice").');
    expect(stderr).toContain('up to 2^53: "loose" ("wide").');
    expect(stderr).toContain('An index on JSON is left out: "loose" ("doc").');

    const target = await open();
    await migrate(target, out, 'latest', { tableName: 'history' });
    expect(await attemptOn(target, '--check')).toMatchObject({ code: 0, stderr: '' });
    expect(await attemptOn(prototype, '--check')).toMatchObject({ code: 0, stderr: '' });
    expect(await readBack(target, 'loose', { anything: 5, at: '12:30:00' })).toMatchObject({
      anything: 5,
      at: '12:30:00',
    });
  });

  test('can itself be the prototype', async () => {
    const { out, sqlite, attemptOn } = newProject();
    const [source, target] = [await open(), sqlite('target.db')];
    await grow(source, { sample: [VALUES] });
    await runSql(
      source,
      'create table maker (code varchar(10) primary key, price decimal(6,2) default 1.5, born date, stock smallint not null default 3)',
      'create table part (id integer primary key, maker_code varchar(10), foreign key (maker_code) references maker (code))',
    );
    expect((await attemptOn(source)).code).toBe(0);
    await migrate(target, out);
    expect(await readBack(target, 'sample', VALUES)).toEqual(VALUES);
    expect((await attemptOn(target, '--check')).stdout).toBe('No drift in 3 tables.\n');
    expect((await attemptOn(source, '--check')).stdout).toBe('No drift in 3 tables.\n');

    await runSql(source, 'alter table maker add column extra varchar(5)');
    expect(await attemptOn(source, '--check')).toMatchObject({
      code: 1,
      stdout: '"maker": column "extra" (text(5)) is new\n',
    });
  });
});

test.each(['commonjs', 'module'] as const)(
  "knex's own command runs the migration in a project of type %s",
  async (type) => {
    const { prototype, root, sqlite, file, freeze } = newProject(type);
    await grow(prototype, { user: [{ name: 'Ada' }] });
    await freeze();
    const target = sqlite('target.db');
    const config = JSON.stringify({ ...knexConfig(target), migrations: { directory: 'db/migrations' } });
    file('knexfile.js', `${type === 'module' ? 'export default' : 'module.exports ='} ${config};`);
    const knex = (command: string) => node(root, [join(root, 'node_modules/knex/bin/cli.js'), command]);

    expect(await knex('migrate:latest')).toMatchObject({ code: 0 });
    expect(await using(target).kinds('user')).toEqual({ id: 'integer', name: 'text' });
    expect(await knex('migrate:rollback')).toMatchObject({ code: 0 });
    expect(await applicationTables(target)).toEqual([]);
  },
);
