import { ActiveRecord, connect, db, hasMany } from '../src';
import { addPosts, Author, Post, Remark, titles } from './support/blog';
import { BLOG, describeWithTables, failure, thrownBy } from './support/database';

class LivePost extends Post {
  static defaultScope = { where: { status: 2 }, order: 'id' };
}
class Writer extends Author {
  static relations = { live: hasMany(() => LivePost, 'author_id') };
}

describeWithTables('finders', BLOG, (t) => {
  let ada, a, b, c;
  beforeEach(async () => {
    await t.empty('remark', 'post', 'author');
    ada = await Author.build({ name: 'Ada' }).saveOrFail();
    [a, b, c] = await addPosts(
      { title: 'a', status: 1, views: 5, author_id: ada.id },
      { title: 'b', status: 2, views: 10, author_id: ada.id },
      { title: 'c', status: 2, views: 20 },
    );
  });
  const stored = () => t.column('select title from post order by id');

  test('by criteria, conditional and SQL condition', async () => {
    expect((await Post.find({ order: 'views desc' })).title).toBe('c');
    expect(titles(await Post.findAll({ where: { views: [5, 20] }, order: 'id' }))).toEqual(['a', 'c']);
    expect(titles(await Post.findAll(db.gt(db.key('views'), 10)))).toEqual(['c']);
    expect(titles(await Post.findAll('views = :views', { ':views': 10 }))).toEqual(['b']);
    expect(titles(await Post.findAll('t.views < ?', [10]))).toEqual(['a']);
    expect(Object.keys(await Post.findAll({ index: 'title', order: 'id' }))).toEqual(['a', 'b', 'c']);
    expect(await Post.find({ where: { title: 'none' } })).toBeNull();
    expect([await Post.count(), await Post.count('status = 2'), await Post.exists('views > 99')]).toEqual([
      3,
      2,
      false,
    ]);
    await expect(Post.findAll({ title: 'a' })).rejects.toMatchObject(failure('INVALID_CRITERIA', /go in where/));
    await expect(Post.findAll(null)).rejects.toMatchObject(failure('INVALID_CRITERIA'));
  });

  test('by key and by attributes', async () => {
    expect((await Post.findByPk(String(b.id))).title).toBe('b');
    expect([await Post.findByPk('x'), await Post.findByPk(a.id, 'status = 2')]).toEqual([null, null]);
    expect(titles(await Post.findAllByPk([a.id, c.id], { order: 'id' }))).toEqual(['a', 'c']);
    expect([titles(await Post.findAllByPk(a.id)), await Post.findAllByPk([])]).toEqual([['a'], []]);
    expect((await Post.findByAttributes({ author_id: null })).title).toBe('c');
    expect(titles(await Post.findAllByAttributes({ status: 2 }, 'views < ?', [15]))).toEqual(['b']);
    expect(await Post.countByAttributes({ status: 2 })).toBe(2);
  });

  test('by SQL, with relations', async () => {
    const post = await Post.with('author', 'remarkCount').findBySql('select * from post where views = :v', { v: 10 });
    expect([post.title, post.author.name, post.remarkCount, post.isNewRecord]).toEqual(['b', 'Ada', 0, false]);
    expect(titles(await Post.findAllBySql('select * from post order by views desc'))).toEqual(['c', 'b', 'a']);
    expect(await Post.findBySql('select * from post where views < 0')).toBeNull();
    expect(await Post.countBySql('select count(*) from post where views > ?', [5])).toBe(2);
    await expect(Post.countBySql('select title from post')).rejects.toMatchObject(failure('INVALID_ARGUMENT'));
  });

  test('pages and iteration', async () => {
    const page = await Post.model().live().paginate({ order: 'id', page: 2, pageSize: 1 });
    expect({ ...page, items: titles(page.items) }).toEqual({ items: ['c'], total: 2, page: 2, pageCount: 2 });
    const seen = [];
    for await (const post of Post.iterate({ where: { status: 2 } })) seen.push(post.title);
    expect(seen).toEqual(['b', 'c']);
  });

  test('a finder is immutable, even against changes to the criteria that it was given', async () => {
    const where = { status: [2] };
    const live = Post.where(where);
    where.status[0] = 1;
    const results = await Promise.all([
      live.recent(1).findAll(),
      live.findAll({ order: 'id' }),
      Post.model().findAll({ order: 'id' }),
    ]);
    expect(results.map(titles)).toEqual([['c'], ['b', 'c'], ['a', 'b', 'c']]);
    expect([live.getDbCriteria(), Post.model().getDbCriteria()]).toEqual([[{ where: { status: [2] } }], []]);
    expect(titles(await live.setDbCriteria({ where: { status: 1 } }).findAll())).toEqual(['a']);
    const aliased = live.setTableAlias('p');
    expect([aliased.getTableAlias(), live.getTableAlias(), await aliased.count('p.views > 10')]).toEqual(['p', 't', 1]);
    expect(await Post.mergeWith('views > ?', [5]).mergeWith('views < ?', [20]).count()).toBe(1);
  });

  test('a default scope stays on beside later conditions and in relations, until one finder lifts it', async () => {
    expect(titles(await LivePost.findAll('views = 5 or views = 10'))).toEqual(['b']);
    expect([await LivePost.findByPk(a.id), await LivePost.count()]).toEqual([null, 2]);
    expect(titles((await Writer.with('live').find()).live)).toEqual(['b']);
    expect(titles((await Writer.with('live').together().find()).live)).toEqual(['b']);
    expect(titles(await (await Writer.find()).getRelated('live'))).toEqual(['b']);
    expect([await LivePost.resetScope().count(), await LivePost.count()]).toEqual([3, 2]);
    expect(await LivePost.where({ views: 10 }).resetScope(false).count()).toBe(2);
    expect(LivePost.model().applyScopes({ limit: 1 })).toEqual([LivePost.defaultScope, { limit: 1 }]);
    expect([await LivePost.deleteAll(), await stored()]).toEqual([2, ['a']]);
  });

  test('updates and deletes in bulk', async () => {
    expect(await Post.updateAll({ views: db.raw('views * 2') }, 'status = ?', [2])).toBe(2);
    expect(await Post.updateByPk([a.id, b.id], { title: 'x' }, { where: { status: 1 } })).toBe(1);
    expect(await Post.model().live().updateCounters({ views: -1 })).toBe(2);
    expect(await t.column('select views from post order by id')).toEqual([5, 19, 39]);
    expect([await Post.deleteByPk([]), await Post.deleteByPk(b.id), await stored()]).toEqual([0, 1, ['x', 'c']]);
    expect([await Post.deleteAllByAttributes({ title: 'x' }), await Post.deleteAll(), await stored()]).toEqual([
      1,
      1,
      [],
    ]);
  });

  test.each([{ id: undefined }, {}, undefined, null, 'id', [], { id: { $ne: null } }, { id: [[1]] }])(
    'the filter %j is an error, and reaches no row',
    async (filter) => {
      for (const call of [
        () => Post.deleteAllByAttributes(filter),
        () => Post.findAllByAttributes(filter),
        () => Post.findByAttributes(filter),
        () => Post.countByAttributes(filter),
        () => Post.deleteAll({ where: filter }),
        () => Post.updateAll({ title: 'x' }, { where: filter }),
        async () => Post.where(filter).deleteAll(),
      ]) {
        await expect(call()).rejects.toMatchObject(failure('INVALID_CRITERIA'));
      }
      expect(await stored()).toEqual(['a', 'b', 'c']);
    },
  );

  test('no other empty filter reaches every row', async () => {
    for (const call of [
      () => Post.deleteByPk(undefined),
      () => Post.deleteByPk({}),
      () => Post.updateByPk({ $gt: 0 }, { title: 'x' }),
      () => Post.deleteAll(''),
      () => Post.deleteAll(db.and()),
      () => Post.updateAll({ title: 'x' }, { where: db.and(db.and()) }),
      () => Post.where(db.and()).updateCounters({ views: 1 }),
      () => Post.deleteAll({ condition: undefined }),
      () => Post.model().live().resetScope().deleteAll(),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: expect.stringMatching(/^INVALID_/) });
    }
    expect(await stored()).toEqual(['a', 'b', 'c']);
  });

  test('rows that you already have become stored records', async () => {
    const [post] = await Post.populateRecords(await t.rows('select id, title, views from post order by id'));
    expect([post.isNewRecord, post.scenario, post.getDirtyAttributes()]).toEqual([false, 'update', {}]);
    post.views = 6;
    await post.saveOrFail();
    expect(await t.rows('select status, views from post where id = ?', [a.id])).toEqual([{ status: 1, views: 6 }]);
    expect(await Post.populateRecord(null)).toBeNull();
    expect((await Post.populateRecord({ id: 1, title: 'x' })).title).toBe('x');
  });

  test('instantiate picks a class for each row', async () => {
    class Entry extends Post {
      static instantiate = ({ status }) => (status === 1 ? new Draft() : new Entry());
    }
    class Draft extends Entry {}
    const found = await Entry.findAll({ order: 'id' });
    expect(found.map((it) => [it.constructor.name, it.title])).toEqual([
      ['Draft', 'a'],
      ['Entry', 'b'],
      ['Entry', 'c'],
    ]);
  });

  test('metadata comes from the database', async () => {
    const meta = await Post.getMetaData();
    expect([meta.primaryKey, meta.attributeDefaults, meta.columns.title.length]).toEqual([['id'], { status: 1 }, 40]);
    expect([await a.getTableSchema(), (await a.getMetaData()).tableSchema]).toEqual([
      meta.tableSchema,
      meta.tableSchema,
    ]);
    expect([Post.tableName(), a.tableName(), a.getActiveRelation('author').kind, a.getActiveRelation('x')]).toEqual([
      'post',
      'post',
      Post.BELONGS_TO,
      null,
    ]);
    expect(a.dbConnection).toBe(t.storage);
    expect(Post.getDbConnection()).toBe(t.storage);
    expect([(await Post.refreshMetaData()).relations, (await a.refreshMetaData()).primaryKey]).toEqual([
      Post.relations,
      ['id'],
    ]);
  });

  test('the schema is never changed, and what is missing is an error', async () => {
    class Missing extends ActiveRecord {}
    await expect(Missing.findAll()).rejects.toMatchObject(failure('UNKNOWN_TABLE', /"Missing".*migration/));
    await expect(Missing.build({ a: 1 }).save()).rejects.toMatchObject(failure('UNKNOWN_TABLE'));
    await expect(Post.findAll({ where: { titel: 'a' } })).rejects.toMatchObject(failure('UNKNOWN_FIELD'));
    await expect(Post.with('autor').findAll()).rejects.toMatchObject(failure('UNKNOWN_RELATION'));
    expect(await t.storage.schema.tableNames()).toEqual(['author', 'page', 'post', 'remark']);
  });

  test('records stay with the storage that they came from', async () => {
    const other = await connect((await t.open()).url, { ...t.target.options, name: 'other' });
    try {
      for (const statement of BLOG) await other.execute(t.spell(statement));
      await ada.saveAttributes({ email: 'ada@example.com' });
      const post = Post.build(
        { title: 'far', author: Author.build({ name: 'Twin', email: ada.email }) },
        { storage: other },
      );
      post.remarks.push(Remark.build({ body: 'hi' }));
      await post.saveOrFail();
      const found = await Post.using(other).find();
      await found.saveCounters({ views: 1 });
      expect([found.title, (await found.getRelated('author')).name, await found.getRelated('remarkCount')]).toEqual([
        'far',
        'Twin',
        1,
      ]);
      class Far extends Post {
        static storageName = 'other';
      }
      expect([(await Far.find()).views, await stored()]).toEqual([1, ['a', 'b', 'c']]);
      await expect(Post.saveAll([a, found])).rejects.toMatchObject(failure('INVALID_ARGUMENT', /another storage/));
    } finally {
      await other.close();
    }
  });
});

test('a finder with no connection rejects, and says how to connect', async () => {
  await expect(Post.findByPk(1)).rejects.toMatchObject(failure('CONNECTION_FAILED', /await connect/));
});

test('a scope may not hide a member of the finder', () => {
  class Bad extends ActiveRecord {
    static scopes = { count: {} };
  }
  expect(thrownBy(() => Bad.model())).toMatchObject(failure('MODEL_DEFINITION', /"count"/));
});
