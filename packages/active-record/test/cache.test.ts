import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { FileCache, MemoryCache } from '@medusa/cache-file';
import { SqlCache } from '@medusa/cache-file/sql';
import { Flex, FlexRepository } from '@medusa/flex-model';
import { runScript, temporaryFolder } from '@medusa/testing';
import { ActiveRecord, connect, db, useQueryCache } from '../src';
import { addPosts, Author, Post, Remark, titles } from './support/blog';
import { BLOG, describeWithTables, failure, thrownBy } from './support/database';

describeWithTables('the query cache', [...BLOG, 'create view headline as select id, title from post'], (t) => {
  let cache, post, folder;
  beforeEach(async () => {
    await t.empty('remark', 'post', 'author');
    cache = new MemoryCache();
    folder = temporaryFolder();
    [post] = await addPosts({
      title: 'a',
      price: '1.50',
      published: new Date(5000),
      author: { name: 'Ada' },
      remarks: [{ body: 'x' }],
    });
  });
  afterEach(async () => {
    await cache.close();
    folder.remove();
  });
  const cached = async () => titles(await Post.cache(60, cache).findAll({ order: 'id' }));
  const changeUnseen = () => t.run(`update post set title = 'unseen'`);

  test('every kind of read comes back the same, with no query', async () => {
    const finder = Post.cache(60, cache);
    const readAll = async () => [
      (await finder.with('author', 'remarks', 'remarkCount').findAll()).map((it) => it.toJSON()),
      { ...(await finder.findByPk(post.id)) },
      { ...(await finder.find({ select: ['id', db.raw('t.price * 2 as twice'), db.raw('t.published as seen')] })) },
      { ...(await finder.findBySql('select * from post')) },
      [
        await finder.count(),
        await finder.exists(),
        await finder.countBySql('select count(*) from remark'),
        await finder.findByPk(0),
      ],
    ];
    await readAll();
    const first = await readAll();
    expect(first[1]).toEqual({ ...(await Post.findByPk(post.id)) });
    expect(first[2]).toEqual({
      ...(await Post.find({ select: ['id', db.raw('t.price * 2 as twice'), db.raw('t.published as seen')] })),
    });
    expect(await t.queriesOf(async () => expect(await readAll()).toEqual(first))).toEqual([]);
  });

  test('each caller gets records of its own, which can be saved', async () => {
    const [first, second] = [await Post.cache(60, cache).find(), await Post.cache(60, cache).find()];
    second.title = 'b';
    await second.saveOrFail();
    expect([first.title, await cached()]).toEqual(['a', ['b']]);
  });

  test.each([
    ['save', () => post.setAttributes({ views: 1 }).save()],
    ['saveCounters', () => post.saveCounters({ views: 1 })],
    ['updateAll', () => Post.updateAll({ views: 1 })],
    ['deleteByPk', () => Post.deleteByPk(0)],
    ['a Flex model', () => new FlexRepository(t.storage, { frozen: true }).save(Flex.build({ title: 'z' }, 'post'))],
  ])('%s invalidates it, and a write to another table does not', async (_name, write) => {
    await cached();
    await changeUnseen();
    await Author.updateAll({ team: 1 });
    expect(await cached()).toEqual(['a']);
    await write();
    expect((await cached())[0]).toBe('unseen');
  });

  test('tables in SQL text, behind a view and behind a cascade count too', async () => {
    class Headline extends ActiveRecord {
      static table = 'headline';
    }
    const counts = async () => [
      await Author.cache(60, cache).count('exists (select 1 from remark)'),
      await Headline.cache(60, cache).count(),
      await Remark.cache(60, cache).count(),
    ];
    expect(await counts()).toEqual([1, 1, 1]);
    await post.delete();
    expect(await counts()).toEqual([0, 0, 0]);
  });

  test('a view that only SQL text names counts too', async () => {
    const counts = async () => [
      await Author.cache(60, cache).countBySql('select count(*) from headline'),
      await Author.cache(60, cache).count('exists (select 1 from headline)'),
    ];
    expect(await counts()).toEqual([1, 1]);
    await post.delete();
    expect(await counts()).toEqual([0, 0]);
  });

  test('a write through a view reaches its table, and the view still follows that table', async () => {
    await t.run('create view caption as select id, title from post');
    if (t.target.dialect === 'sqlite') {
      await t.run(`create trigger retitle instead of update on caption
        begin update post set title = new.title where id = old.id; end`);
    }
    class caption extends ActiveRecord {}
    const captions = async () => titles(await caption.cache(60, cache).findAll());
    await cached();
    await caption.updateAll({ title: 'b' });
    expect([await cached(), await captions()]).toEqual([['b'], ['b']]);
    await Post.updateAll({ title: 'c' });
    expect(await captions()).toEqual(['c']);
  });

  test('a key that cascades on update counts too', async () => {
    await t.run('create table land (code varchar(9) primary key)');
    await t.run(`create table town (id KEY, code varchar(9),
      foreign key (code) references land (code) on update cascade)`);
    class land extends ActiveRecord {}
    class town extends ActiveRecord {}
    await land.build({ code: 'a' }).saveOrFail();
    await town.build({ code: 'a' }).saveOrFail();
    await town.cache(60, cache).find();
    await land.updateAll({ code: 'b' });
    expect((await town.cache(60, cache).find()).code).toBe('b');
  });

  test('a transaction bypasses it, and invalidates it when it commits', async () => {
    await cached();
    const undone = t.storage.transaction(async () => {
      await post.saveAttributes({ title: 'never' });
      expect(await cached()).toEqual(['never']);
      throw new Error('no');
    });
    await expect(undone).rejects.toThrow('no');
    expect(await cached()).toEqual(['a']);
    await t.storage.transaction(() => post.saveAttributes({ title: 'b' }));
    expect(await cached()).toEqual(['b']);
  });

  test('results expire, and 0 seconds turns it off', async () => {
    await cached();
    await Post.cache(0.05, cache).count();
    await t.empty('post');
    await setTimeout(1100);
    expect([
      await Post.cache(0.05, cache).count(),
      await Post.cache(60, cache).cache(0).findAll({ order: 'id' }),
    ]).toEqual([0, []]);
    expect(await cached()).toEqual(['a']);
  });

  test('it defaults to the chosen cache, and then to the active one', async () => {
    useQueryCache(cache);
    await Post.cache(60).findAll({ order: 'id' });
    await changeUnseen();
    useQueryCache(undefined);
    expect([await cached(), titles(await Post.cache(60).findAll({ order: 'id' }))]).toEqual([['a'], ['unseen']]);
  });

  test('two databases never share results', async () => {
    const other = await connect((await t.open()).url, t.target.options);
    try {
      for (const statement of BLOG) await other.execute(t.spell(statement));
      expect([
        await Post.using(t.storage).cache(60, cache).count(),
        await Post.using(other).cache(60, cache).count(),
      ]).toEqual([1, 0]);
    } finally {
      await other.close();
    }
  });

  test('a cache in the same database works, and a result too large for a cache is still given', async () => {
    cache = new SqlCache(t.storage);
    await cached();
    await post.saveAttributes({ title: 'b', body: 'x'.repeat(20_000) });
    expect(await cached()).toEqual(['b']);
    expect(titles(await Post.cache(60, new MemoryCache({ maxBytes: 5000 })).findAll())).toEqual(['b']);
  });

  test('processes share results and invalidations', async () => {
    cache = new FileCache(folder.path);
    const inProcess = (work) =>
      runScript(
        `const { ActiveRecord, connect, useQueryCache } = require('@medusa/active-record');
        const cache = new (require('@medusa/cache-file').FileCache)(input.path);
        const storage = await connect(input.url, input.options);
        class post extends ActiveRecord {}
        const read = async () => process.stdout.write((await post.cache(60, cache).findAll({ order: 'id' }))[0].title);
        ${work};
        await storage.close();`,
        { input: { path: folder.path, url: t.url, options: t.target.options } },
      );
    await cached();
    await changeUnseen();
    expect(await inProcess(`await read(); useQueryCache(cache); await post.updateAll({ title: 'b' })`)).toBe('a');
    expect(await cached()).toEqual(['b']);
    expect(await inProcess(`await post.updateAll({ title: 'c' }); await read()`)).toBe('c');
  });
});

test('cache() checks its arguments', () => {
  expect(thrownBy(() => Post.cache('60'))).toMatchObject(failure('INVALID_ARGUMENT', /seconds/));
  expect(thrownBy(() => Post.cache(60, new Map()))).toMatchObject(failure('INVALID_ARGUMENT', /cache-file/));
});

test('without @medusa/cache-file, only cache() with no cache fails, and it names the install command', async () => {
  const folder = temporaryFolder();
  try {
    cpSync(join(__dirname, '../dist'), join(folder.path, 'dist'), { recursive: true });
    mkdirSync(join(folder.path, 'node_modules/@medusa'), { recursive: true });
    for (const name of ['core-object', 'flex-model', 'storage']) {
      symlinkSync(join(__dirname, '../..', name), join(folder.path, 'node_modules/@medusa', name));
    }
    const script = `
      const { ActiveRecord, connect } = require('./dist');
      const storage = await connect('sqlite::memory:');
      await storage.execute('create table post (id integer primary key)');
      class post extends ActiveRecord {}
      console.log(await post.count(), await post.cache(1).count().catch(({ code, message }) => code + message));
      await storage.close();`;
    expect(await runScript(script, { cwd: folder.path, env: { NODE_PATH: '' } })).toMatch(
      /^0 MISSING_PEER.*install @medusa\/cache-file/,
    );
  } finally {
    folder.remove();
  }
});
