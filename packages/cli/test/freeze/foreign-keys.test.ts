import { Flex, FlexRepository, hasMany, manyMany } from '@medusa/flex-model';
import { describeEachDatabase } from '@medusa/testing';
import { using } from '../support';
import { grow, migrate, projects, runSql, withStorage } from './support';

const newProject = projects();

const VIOLATION = { name: 'ForeignKeyViolationError' };

const enforcedIn = (database) =>
  withStorage(database, async ({ schema }) => {
    const keys = [];
    for (const name of await schema.tableNames())
      for (const { enforced, columns, onDelete } of (await schema.table(name)).foreignKeys)
        if (enforced) keys.push(`${name}.${columns} ${onDelete}`);
    return keys.sort();
  });

class Post extends Flex {
  static override relations = { tags: manyMany('tag', 'post_tag(post_id, tag_id)'), notes: hasMany('note', 'post_id') };
}

const savePost = (database, frozen) =>
  withStorage(database, (storage) =>
    new FlexRepository(storage, { frozen }).save(Post.build({ views: 1, tags: [{ code: 1 }], notes: [{ code: 1 }] })),
  );

describeEachDatabase('frozen foreign keys', (_, open) => {
  test('stay enforced with their rules, show no drift, and roll back', async () => {
    const { prototype, out, freeze, attemptOn } = newProject();
    await runSql(
      prototype,
      'create table a_team (id integer primary key, captain integer references person on delete set null)',
      'create table person (id integer primary key, team integer references a_team on delete restrict, boss integer references person)',
      'create table shelf (room text, n integer, label text unique, primary key (room, n))',
      `create table box (n integer, room text, label text references shelf (label),
        foreign key (n, room) references shelf (n, room) on delete cascade)`,
    );
    expect((await freeze()).stderr).toBe('');
    const target = await open();
    await migrate(target, out);
    expect(await enforcedIn(target)).toEqual(await enforcedIn(prototype));
    expect(await enforcedIn(target)).toHaveLength(5);
    expect(await attemptOn(target)).toEqual({
      code: 0,
      stdout: 'Nothing to write: no change in 4 tables.\n',
      stderr: '',
    });
    await runSql(target, `insert into shelf values ('a', 1, 'x')`, `insert into box values (1, 'a', null)`);
    await expect(runSql(target, `insert into box values (1, 'a', 'y')`)).rejects.toMatchObject(VIOLATION);
    await runSql(target, 'delete from shelf');
    expect(await using(target).rows('box')).toEqual([]);

    const key = { table: 'person', columns: ['boss'], references: { table: 'person', columns: ['id'] } };
    for (const [type, drift] of [
      ['dropForeignKey', 'is not enforced, and was frozen as enforced'],
      ['addForeignKey', 'has "on delete cascade", and was frozen with "no action"'],
    ]) {
      await withStorage(target, ({ schema }) => schema.change([{ type, ...key, onDelete: 'cascade' }]));
      const stdout = `"person": the foreign key from "boss" to "person" ${drift}\n`;
      expect(await attemptOn(target, '--check')).toMatchObject({ code: 1, stdout });
      expect(await attemptOn(target)).toMatchObject({ code: 1, stderr: expect.stringContaining(drift) });
    }

    await runSql(target, 'insert into a_team values (1, null)', 'insert into person values (1, 1, null)');
    await runSql(target, 'update a_team set captain = 1');
    await migrate(target, out, 'rollback');
    expect(await using(target).tableNames()).toEqual(['knex_migrations', 'knex_migrations_lock']);
  });

  test('come from recorded references with --enforce-keys, and follow later widening', async () => {
    const { prototype, out, freeze, attemptOn } = newProject();
    await savePost(prototype, false);
    await withStorage(prototype, ({ schema }) =>
      schema.change([
        { type: 'addIndex', table: 'tag', columns: ['code'], unique: true },
        { type: 'addIndex', table: 'note', columns: ['code'], references: { table: 'tag', columns: ['code'] } },
      ]),
    );
    const target = await open();
    const advance = async (...options) => {
      const { stderr } = await freeze(...options);
      await migrate(target, out);
      for (const database of [prototype, target])
        expect((await attemptOn(database, '--check')).stdout).toBe('No drift in 4 tables.\n');
      return stderr;
    };
    await advance();
    expect(await enforcedIn(target)).toEqual([]);
    await savePost(target, true);

    await runSql(target, 'insert into note (post_id) values (9)');
    await expect(advance('--enforce-keys')).rejects.toThrow('1 row refers to a row that is not there');
    expect(await enforcedIn(target)).toEqual([]);
    await runSql(target, 'delete from note where post_id = 9');
    await advance();
    const all = ['note.code', 'note.post_id', 'post_tag.post_id', 'post_tag.tag_id'].map((it) => `${it} no action`);
    expect(await enforcedIn(target)).toEqual(all);

    await grow(prototype, { post: [{ views: 'many' }], tag: [{ code: 'x' }], note: [{ code: 'x' }] });
    expect(await advance()).toBe('');
    expect(await using(target).rows('note')).toEqual([{ id: 1, code: '1', post_id: 1 }]);
    await migrate(target, out, 'down');
    expect(await enforcedIn(target)).toEqual(all);

    await grow(prototype, { note: [{ post_id: 'draft' }] });
    expect(await advance()).toContain('not enforced: "post_id" and "id" are not of one type (text and integer).');
    const rest = all.toSpliced(1, 1);
    expect(await enforcedIn(target)).toEqual(rest);
    await migrate(target, out, 'down');

    await advance('--no-enforce-keys');
    expect(await enforcedIn(target)).toEqual([]);
    await migrate(target, out, 'down');
    expect(await enforcedIn(target)).toEqual(rest);
  });
});

test('what the migration does not carry is named, there and in a notice', async () => {
  const { prototype, freeze, read, migrations } = newProject();
  await runSql(
    prototype,
    'create table a (id integer primary key, n integer check (n > 0))',
    `create table b (x text references a, y integer references a (n), z integer default 1 references a on delete set default,
      w integer not null references a on delete set null on update cascade deferrable initially deferred)`,
    'create view v as select 1',
    'create trigger t after insert on a begin select 1; end',
    'create index few on a (n) where n < 3',
  );
  const { stderr } = await freeze();
  for (const text of [
    '("x") to "a" is recorded and not enforced: "x" and "id" are not of one type (text and integer).',
    '("y") to "a" is recorded and not enforced: it refers to neither a primary key nor a unique index.',
    '("z") to "a" gets "on delete no action" in the place of "set default"',
    '("w") to "a" gets "on delete no action" in the place of "set null"',
    'these views: "v".',
    'these triggers: "t".',
    'expression indexes: "few".',
    'check constraints of: "a".',
    '"on update" rules of the foreign keys of: "b".',
    'deferral of the constraints of: "b".',
  ]) {
    expect(stderr).toContain(text);
    expect(read(`db/migrations/${migrations()[0]}`)).toContain(text);
  }
});
