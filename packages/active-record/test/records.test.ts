import { FlexRepository } from '@medusa/flex-model';
import { runScript } from '@medusa/testing';
import { ActiveRecord, connect } from '../src';
import { addPosts, Author, Post, Remark } from './support/blog';
import { BLOG, describeWithTables, failure, thrownBy } from './support/database';

const ODD = `create table odd (id KEY, "errors" varchar(9), "scenario" varchar(9), "save" varchar(9), "type" varchar(9),
  "count" integer, twice integer generated always as ("count" * 2) stored)`;

describeWithTables('records', [...BLOG, ODD], (t) => {
  beforeEach(() => t.empty('remark', 'post', 'author'));

  test('an insert takes the key and the defaults, and an update writes only what changed', async () => {
    const post = new Post().setAttributes({ title: 'a', views: ' 7 ', published: '', price: '4.5' });
    expect([post.isNewRecord, post.scenario, post.primaryKey, post.oldPrimaryKey]).toEqual([
      true,
      'insert',
      null,
      null,
    ]);
    expect(await post.save()).toBe(true);
    expect([post.isNewRecord, post.scenario, post.status, post.primaryKey]).toEqual([false, 'update', 1, post.id]);
    expect(await Post.findByPk(post.id)).toMatchObject({ views: 7, published: null, price: '4.50' });

    expect(post).toMatchObject({ views: 7, published: null });
    expect(await t.queriesOf(() => post.setAttributes({ views: '7', status: '1' }).save())).toEqual([]);

    await t.run(`update post set body = 'theirs'`);
    post.title = 'b';
    expect([post.getDirtyAttributes(), post.getOldAttribute('title')]).toEqual([{ title: 'b' }, 'a']);
    await post.save();
    expect(await t.rows('select title, body from post')).toEqual([{ title: 'b', body: 'theirs' }]);
    expect(await t.queriesOf(() => post.save())).toEqual([]);
    expect((await new Post().loadDefaultValues()).getAttributes(false)).toMatchObject({ status: 1 });
  });

  test('invalid input gives messages for a person, and writes nothing', async () => {
    const post = new Post().setAttributes({ title: ' ', author_id: 99 });
    expect(await post.save()).toBe(false);
    expect(post.getErrors()).toEqual({ title: ['Title cannot be blank.'], author_id: ['Author Id "99" is invalid.'] });
    await expect(post.saveOrFail()).rejects.toMatchObject({
      ...failure('VALIDATION_FAILED', /Title cannot/),
      errors: post.errors,
    });
    expect(await Post.count()).toBe(0);
  });

  test.each([
    [{ views: 'many' }, 'Views must be an integer within range.'],
    [{ views: '1e40' }, 'Views must be an integer within range.'],
    [{ body: { $ne: 1 } }, 'Body is invalid.'],
    [{ published: 'soon' }, 'Published must be a date.'],
    [{ price: '1.234' }, 'Price must be a number with at most 8 digits before the point and 2 after it.'],
  ])('%j, which only its column refuses, is a validation error too', async (input, message) => {
    const post = new Post().setAttributes({ title: 'a', ...input });
    const errors = { [Object.keys(input)[0]]: [message] };
    expect([await post.validate(), post.errors]).toEqual([false, errors]);
    expect([await post.save(), post.errors]).toEqual([false, errors]);
    await expect(post.save(false)).rejects.toMatchObject(failure('INVALID_VALUE'));
    expect(await Post.count()).toBe(0);
  });

  test('a column that must have a value is an error for a person only if the person could have set it', async () => {
    class Loose extends Post {
      static rules = [['title', 'safe', { on: 'form' }]];
    }
    const typed = new Loose('form');
    expect([await typed.save(), typed.errors]).toEqual([false, { title: ['Title cannot be blank.'] }]);
    await expect(new Loose().save()).rejects.toMatchObject(failure('NOT_NULL_VIOLATION'));
  });

  test('chosen attributes: save, insert, update and saveAttributes', async () => {
    const post = Post.build({ title: '', body: 'kept out' });
    await expect(post.update()).rejects.toMatchObject(failure('RECORD_STATE'));
    await expect(post.saveAttributes(['title'])).rejects.toMatchObject(failure('RECORD_STATE'));
    await expect(post.delete()).rejects.toMatchObject(failure('RECORD_STATE'));
    expect(await post.insert(['title'])).toBe(true);
    await expect(post.insert()).rejects.toMatchObject(failure('RECORD_STATE'));
    post.views = 1;
    expect(await post.save(true, ['views'])).toBe(true);
    expect(await t.rows('select body, views from post')).toEqual([{ body: null, views: 1 }]);
    expect(await post.saveAttributes({ views: 2 })).toBe(true);
    await expect(post.saveAttributes({ views: 'x' })).rejects.toMatchObject(failure('INVALID_VALUE'));
    await expect(post.saveAttributes({ veiws: 3 })).rejects.toMatchObject(failure('UNKNOWN_FIELD'));
    await expect(post.save({ validate: false })).rejects.toMatchObject(failure('INVALID_ARGUMENT'));
    expect([post.views, await post.update()]).toEqual([2, true]);
    expect(await t.rows('select body, views from post')).toEqual([{ body: 'kept out', views: 2 }]);
  });

  test('rules leave alone the columns that a partial select did not read', async () => {
    class Defaulted extends Post {
      static rules = [...super.rules, ['body', 'default', { value: 'blank' }]];
    }
    await addPosts({ title: 'a', body: 'text' });
    const post = await Defaulted.find({ select: 'id, views' });
    post.views = 3;
    expect(await post.save()).toBe(true);
    expect(await t.rows('select title, body, views from post')).toEqual([{ title: 'a', body: 'text', views: 3 }]);
  });

  test('a changed primary key updates the old row', async () => {
    const [post] = await addPosts('a');
    const { id } = post;
    post.setPrimaryKey(id + 1000);
    expect(post.getOldPrimaryKey()).toBe(id);
    await post.saveOrFail();
    expect([await t.column('select id from post'), post.oldPrimaryKey]).toEqual([[id + 1000], id + 1000]);
  });

  test('isNewRecord and oldPrimaryKey can be set', async () => {
    const [first, second] = await addPosts('a', 'b');
    const blind = Post.build({ id: first.id, title: 'a2' });
    blind.isNewRecord = false;
    await blind.update();
    Object.assign(second, { isNewRecord: true, id: null });
    await second.saveOrFail();
    expect(await t.column('select title from post order by id')).toEqual(['a2', 'b', 'b']);
    blind.oldPrimaryKey = second.id;
    await blind.saveAttributes({ title: 'c' });
    expect(await t.column('select title from post order by id')).toEqual(['a2', 'b', 'c']);
  });

  test('saveCounters takes the stored result, and a rollback takes it back', async () => {
    const [post] = await addPosts({ title: 'a', price: '0.10' });
    await t.run('update post set views = 10');
    expect(await post.saveCounters({ views: 1, price: 0.2 })).toBe(true);
    expect([post.views, post.price, post.getDirtyAttributes()]).toEqual([11, '0.30', {}]);
    const undone = t.storage.transaction(async () => {
      await post.saveCounters({ views: 5 });
      throw new Error('no');
    });
    await expect(undone).rejects.toThrow('no');
    expect(post.views).toBe(11);
    await t.empty('post');
    expect(await post.saveCounters({ views: 1 })).toBe(false);
  });

  test('counters keep every digit of a bigint', async () => {
    class Tally extends ActiveRecord {
      static override table = 'tally';
    }
    await t.run('create table tally (id KEY, total bigint)');
    const tally = await Tally.build({ total: 2n ** 60n + 1n }).saveOrFail();
    await Tally.updateCounters({ total: 1 });
    await tally.saveCounters({ total: 1n });
    expect(tally.total).toBe(2n ** 60n + 3n);
  });

  test('refresh, equals and delete', async () => {
    const [post, other] = await addPosts('a', 'b');
    const twin = await Post.with('remarks').findByPk(post.id);
    expect([post.equals(twin), post.equals(other), post.equals(null), new Post().equals(new Post())]).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect([post.equals(Remark.build({ id: post.id })), post.equals(Post.build({ id: `${post.id}` }))]).toEqual([
      false,
      true,
    ]);
    await post.saveAttributes({ title: 'new' });
    twin.body = 'unsaved';
    expect([await twin.refresh(), twin.title, twin.body, twin.hasRelated('remarks')]).toEqual([
      true,
      'new',
      null,
      false,
    ]);
    expect([await post.delete(), await twin.refresh(), await twin.delete(), await new Post().refresh()]).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test('getRelated remembers, refreshes, and takes criteria; addRelatedRecord writes nothing', async () => {
    const [post] = await addPosts({ title: 'a', remarks: [{ body: 'x' }] });
    const copy = await Post.findByPk(post.id);
    const bodies = async (...args) => (await copy.getRelated('remarks', ...args)).map(({ body }) => body);
    expect(await bodies()).toEqual(['x']);
    const added = await Remark.build({ post_id: post.id, body: 'y', approved: 1 }).saveOrFail();
    expect([await bodies(false, { scopes: 'approved' }), await bodies(), await bodies(true)]).toEqual([
      ['y'],
      ['x'],
      ['x', 'y'],
    ]);
    expect(await new Post().getRelated('remarks', true, { limit: 1 })).toEqual([]);
    post.addRelatedRecord('remarks', added);
    post.addRelatedRecord('remarkCount', 2);
    expect([post.remarks.length, post.remarkCount, await t.queriesOf(() => post.save())]).toEqual([2, 2, []]);
  });

  test('a graph is validated and saved whole, and the root shows what failed below it', async () => {
    const post = Post.build({ title: 'a', remarks: [{ body: 'ok' }, {}] });
    const author = Author.build({ name: 'Ada', posts: [post] });
    expect([await author.save(), author.errors]).toEqual([false, { posts: ['Body cannot be blank.'] }]);
    expect([await Author.count(), author.isNewRecord]).toEqual([0, true]);
    post.remarks[1].body = 'now';
    expect(await author.save()).toBe(true);
    expect(await t.column('select post_id from remark')).toEqual([post.id, post.id]);
    expect(await Remark.build({ body: 'x', post: { title: 'new' } }).validate()).toBe(true);
  });

  test('a relation that is safe takes only the safe attributes of its own class', async () => {
    class Nested extends Post {
      static rules = [...super.rules, ['remarks', 'safe']];
    }
    await new Nested()
      .setAttributes({ title: 'a', remarks: [{ body: 'x', approved: 1 }], author: { name: 'Eve' } })
      .saveOrFail();
    expect([await t.rows('select body, approved from remark'), await Author.count()]).toEqual([
      [{ body: 'x', approved: 0 }],
      0,
    ]);
  });

  test('saveAll is all or nothing, and gives every record its errors', async () => {
    const authors = [
      { name: 'a', email: 'a@example.com' },
      {},
      { name: 'c', email: 'a@example.com' },
      { name: 'd' },
    ].map((it) => Author.build(it));
    expect([await Author.saveAll(authors), await Author.count()]).toEqual([false, 0]);
    expect(authors.map((it) => it.errors)).toEqual([
      {},
      { name: ['Name cannot be blank.'] },
      { email: ['E-mail "a@example.com" has already been taken.'] },
      {},
    ]);
    authors[1].name = 'b';
    authors[2].email = null;
    expect([await Author.saveAll(authors), await Author.saveAll([])]).toEqual([true, true]);
    expect(await t.column('select id from author order by name')).toEqual(authors.map(({ id }) => id));
    for (const wrong of [authors[0], [{}], [new Post()], undefined]) {
      await expect(Author.saveAll(wrong)).rejects.toMatchObject(failure('INVALID_ARGUMENT', /list of Author/));
    }
  });

  test('unique: own row, case, composite keys and a row that a scope hides', async () => {
    class Member extends Author {
      static defaultScope = { where: { active: null } };
      static rules = [
        ['name', 'unique', { caseSensitive: false, with: 'team' }],
        ['email', 'unique'],
      ];
    }
    const errorsOf = async (values) => {
      const member = Member.build(values);
      await member.save();
      return member.errors;
    };
    const first = await Member.build({ name: 'Éa%', team: 1 }).saveOrFail();
    expect(await first.validate()).toBe(true);
    expect(await errorsOf({ name: 'éA%', team: 1 })).toEqual({ name: ['Name "éA%" has already been taken.'] });
    expect([await errorsOf({ name: 'Éa%', team: 2 }), await errorsOf({ name: 'Éa', team: 1 })]).toEqual([{}, {}]);
    expect(await errorsOf({ name: ['a'] })).toEqual({ name: ['Name is invalid.'] });
    await Author.build({ name: 'hidden', email: 'h@example.com', active: true }).saveOrFail();
    expect(await errorsOf({ name: 'x', email: 'h@example.com' })).toEqual({
      email: ['E-mail "h@example.com" has already been taken.'],
    });
    await expect(Member.build({ name: 'x', email: 'h@example.com' }).save(false)).rejects.toMatchObject(
      failure('UNIQUE_VIOLATION'),
    );
  });

  test('a date rule gives a date column its value, whatever the format', async () => {
    class German extends Author {
      static rules = [['born', 'date', { format: 'dd.MM.yyyy' }]];
    }
    const author = German.build({ name: 'a', born: '29.02.2024' });
    expect([await author.validate(), await author.save(), await (await German.find()).save()]).toEqual([
      true,
      true,
      true,
    ]);
    expect([(await German.find()).born, await German.build({ name: 'b', born: '2024-02-29' }).save()]).toEqual([
      '2024-02-29',
      false,
    ]);
  });

  test('a DECIMAL keeps its digits, and a DATE does not move with the time zone', async () => {
    const script = `
      const { ActiveRecord, connect } = require('@medusa/active-record');
      const storage = await connect(input.url, input.options);
      class author extends ActiveRecord { static rules = [['born', 'date']]; }
      class post extends ActiveRecord {}
      await author.build({ name: 'a', born: '2024-03-01' }).saveOrFail();
      await post.build({ title: 'a', price: '12345678.90' }).saveOrFail();
      console.log([...(await author.findAll()).map((it) => it.born), ...(await post.findAll()).map((it) => it.price)].join());
      await storage.close();`;
    const run = (TZ) => runScript(script, { input: { url: t.url, options: t.target.options }, env: { TZ } });
    await run('Pacific/Kiritimati');
    expect(await run('America/Los_Angeles')).toBe('2024-03-01,2024-03-01,12345678.90,12345678.90\n');
  });

  test('columns named like members stay data, and generated ones are never written', async () => {
    class Odd extends ActiveRecord {
      static table = 'odd';
      static rules = [['errors, scenario, save, type, count', 'required']];
    }
    const values = { errors: 'e', scenario: 's', save: 'v', type: 't', count: 2 };
    await new Odd().setAttributes(values).saveOrFail();
    await Odd.build(values).saveOrFail();
    for (const odd of await Odd.findAll()) {
      expect([odd.attributes, odd.toJSON()]).toEqual(Array(2).fill({ id: odd.id, ...values, twice: 4 }));
      expect([odd.errors, odd.scenario, odd.type, odd.getAttribute('scenario')]).toEqual([{}, 'update', 't', 's']);
      Object.assign(odd, { count: 3, twice: 0 });
      expect([await odd.save(), await odd.refresh(), odd.twice]).toEqual([true, true, 6]);
    }
  });

  test('attributes are the columns; other properties are virtual', async () => {
    const [post] = await addPosts({ title: 'a', note: 'virtual' });
    expect(post.attributeNames()).toEqual([
      'id',
      'author_id',
      'title',
      'body',
      'status',
      'views',
      'price',
      'published',
    ]);
    expect([post.hasAttribute('body'), post.hasAttribute('note'), post.note]).toEqual([true, false, 'virtual']);
    expect([post.getAttributes(['title', 'note']), post.getAttributes(null)]).toEqual([
      { title: 'a', note: 'virtual' },
      { id: post.id, title: 'a', status: 1 },
    ]);
    expect(Object.fromEntries(post)).toEqual({
      id: post.id,
      author_id: null,
      title: 'a',
      body: null,
      status: 1,
      views: null,
      price: null,
      published: null,
    });
    expect([post.getAttributeLabel('author.email'), post.getValueForKey('body')]).toEqual(['E-mail', null]);
    expect(JSON.stringify(post)).not.toContain('virtual');
  });

  test('a column that another connection has just added is stored', async () => {
    const author = await Author.build({ name: 'a' }).saveOrFail();
    const other = await connect(t.url, { ...t.target.options, name: 'migration' });
    await other.execute('alter table author add column bio varchar(20)');
    await other.close();
    author.bio = 'fresh';
    await author.saveOrFail();
    expect(await t.column('select bio from author')).toEqual(['fresh']);
  });

  test('a Flex repository applies the rules too', async () => {
    const repository = new FlexRepository(t.storage, { frozen: true });
    expect([await repository.save(new Post()), await repository.save(Post.build({ title: 'a' }))]).toEqual([
      false,
      true,
    ]);
  });
});

test('the constructor takes options, not attributes', () => {
  expect(thrownBy(() => new Post({ title: 'a' }))).toMatchObject(failure('INVALID_ARGUMENT', /"title".*setAttributes/));
  expect(thrownBy(() => new Post({ storage: 'db' }))).toMatchObject(failure('INVALID_ARGUMENT', /connect/));
  expect(thrownBy(() => new Post().setPrimaryKey(1))).toMatchObject(failure('MISSING_KEY', /static primaryKey/));
  expect([new Post('a').scenario, new Post({ scenario: 'b' }).scenario]).toEqual(['a', 'b']);
});

test('assigning parsed JSON never replaces the prototype of a record', () => {
  const post = Object.assign(new Post(), JSON.parse('{"__proto__":{"title":"inherited"}}'));
  expect(Object.getPrototypeOf(post)).toBe(Post.prototype);
  expect(post.title).toBeUndefined();
});
