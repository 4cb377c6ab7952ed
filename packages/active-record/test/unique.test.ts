import { ActiveRecord, softDelete } from '../src';
import { addPosts, Author, Post, Remark } from './support/blog';
import { BLOG, describeWithTables } from './support/database';

describeWithTables('unique and exist judge the row that a save would leave', BLOG, (t) => {
  beforeEach(() => t.empty('remark', 'post', 'author', 'page'));

  class Page extends ActiveRecord {
    static table = 'page';
    static rules = [['title', 'unique', { with: 'site' }]];
  }

  test('a part of the key that is unset counts as its default', async () => {
    const save = (values) => Page.build({ title: 'a', ...values }).save();
    expect([await save({}), await save({}), await save({ site: 2 })]).toEqual([true, false, true]);
    expect(await Page.saveAll([Page.build({ title: 'b' }), Page.build({ title: 'b', site: 1 })])).toBe(false);
  });

  test('a part of the key that select left out counts as it is stored', async () => {
    await t.run(`insert into page (title, site) values ('a', 2), ('b', 2), ('c', 1)`);
    const page = await Page.find({ select: 'id, title', where: { title: 'b' } });
    expect(await page.setAttributes({ title: 'a' }).save()).toBe(false);
    expect(await page.setAttributes({ title: 'c' }).save()).toBe(true);
  });

  test('form text counts as its column will hold it', async () => {
    class Captain extends Author {
      static rules = [['team', 'unique']];
    }
    const build = (team) => Captain.build({ name: 'a', team });
    expect(await Captain.saveAll([build(5), build(null)])).toBe(true);
    expect([await build(' 5 ').save(), await build(' ').save()]).toEqual([false, true]);
    expect(await Captain.saveAll([build('07'), build('7')])).toBe(false);
  });

  test('two keys on one attribute stay apart in a batch', async () => {
    class Twice extends Page {
      static rules = [...super.rules, ['title', 'unique', { with: 'version' }]];
    }
    const pages = [1, 2].map((site) => Twice.build({ title: 'a', site, version: 3 - site }));
    expect(await Twice.saveAll(pages)).toBe(true);
  });

  test('a foreign key is checked when it comes from a stored parent', async () => {
    class Strict extends Remark {
      static rules = [
        ['body', 'unique', { with: 'post_id' }],
        ['post_id', 'exist', { className: () => Post, attributeName: 'id', criteria: { where: { status: 2 } } }],
      ];
    }
    const [draft, live] = await addPosts('draft', { title: 'live', status: 2 });
    const errorsOf = async (post) => {
      const remark = Strict.build({ body: 'x', post });
      expect(await remark.validate()).toBe(await remark.save());
      return Object.keys(remark.errors);
    };
    expect([await errorsOf(draft), await errorsOf(live), await errorsOf(live)]).toEqual([['post_id'], [], ['body']]);
    expect(await errorsOf(Post.build({ title: 'new' }))).toEqual([]);

    const late = Strict.build({ body: 'x', post: Post.build({ title: 'late' }) });
    await late.post.saveOrFail();
    expect(await late.save()).toBe(true);
  });

  test('in a batch, the record that only the index refuses gets the error', async () => {
    class Trashable extends Page {
      static behaviors = { trash: softDelete() };
      static rules = [['slug', 'unique']];
    }
    await (await Trashable.build({ slug: 'old' }).saveOrFail()).delete();
    const outcome = async (...slugs) => {
      const pages = slugs.map((slug) => Trashable.build({ slug }));
      return [await Trashable.saveAll(pages), pages.map((page) => page.hasErrors('slug'))];
    };
    expect(await outcome(null, null, 'new', 'old')).toEqual([false, [false, false, false, true]]);
    expect(await outcome('', 'new', '')).toEqual([false, [false, false, true]]);
  });
});
