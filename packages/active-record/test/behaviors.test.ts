import { Behavior } from '@medusa/core-object';
import { ActiveRecord, hasMany, optimisticLock, RecordBehavior, slug, softDelete, timestamps } from '../src';
import { addPosts, Author, Post, titles } from './support/blog';
import { BLOG, describeWithTables, failure, thrownBy } from './support/database';

const pageWith = (behaviors, statics = {}) =>
  Object.assign(class Page extends ActiveRecord {}, { table: 'page', behaviors, ...statics });
const HOOKS = [
  'afterConstruct',
  'beforeValidate',
  'afterValidate',
  'beforeSave',
  'afterSave',
  'beforeDelete',
  'afterDelete',
  'beforeFind',
  'afterFind',
];
const LONG_AGO = new Date('2001-02-03T04:05:06Z');

describeWithTables('hooks and events', BLOG, (t) => {
  beforeEach(() => t.empty('post', 'author'));

  test('each hook runs in order, and raises its event', async () => {
    const log = [];
    class Spy extends RecordBehavior {}
    class Watched extends Post {
      static behaviors = { spy: Spy };
    }
    for (const hook of HOOKS) {
      Spy.prototype[hook] = () => log.push(`on ${hook}`);
      Watched.prototype[hook] = function (...args) {
        log.push(hook);
        return Post.prototype[hook].apply(this, args);
      };
    }
    await Watched.build({ title: 'a' }).save();
    const found = await Watched.find();
    await found.saveAttributes({ title: 'quiet' });
    await found.delete();
    const order = [...HOOKS.slice(0, 5), ...HOOKS.slice(7), ...HOOKS.slice(5, 7)];
    expect(log).toEqual(order.flatMap((hook) => [hook, `on ${hook}`]));
  });

  test('a handler may stop a validation, a save or a delete', async () => {
    const [post] = await addPosts('a');
    const object = async (event) => (event.isValid = await Promise.resolve(false));
    post.title = 'b';
    for (const name of ['onBeforeValidate', 'onBeforeSave']) {
      post.attachEventHandler(name, object);
      await expect(post.saveOrFail()).rejects.toMatchObject(failure('SAVE_REFUSED'));
      expect(post.detachEventHandler(name, object)).toBe(true);
    }
    post.attachEventHandler('onBeforeDelete', object);
    expect([await post.delete(), await t.column('select title from post')]).toEqual([false, ['a']]);
  });

  test('afterSave sees a new record, may save again, and undoes the save by throwing', async () => {
    const seen = [];
    class Numbered extends Post {
      async afterSave() {
        seen.push([this.isNewRecord, this.scenario]);
        if (this.title === 'bad') throw new Error('refused');
        await this.saveAttributes({ body: `#${this.id}` });
      }
    }
    const post = Numbered.build({ title: 'bad' }, { scenario: 'import' });
    await expect(post.save()).rejects.toThrow('refused');
    expect([post.isNewRecord, post.scenario, post.id, await Post.count()]).toEqual([true, 'import', undefined, 0]);
    post.title = 'good';
    await post.save();
    await post.save();
    expect(seen).toEqual([
      [true, 'import'],
      [true, 'import'],
      [false, 'update'],
    ]);
    expect(await t.column('select body from post')).toEqual([`#${post.id}`]);
  });

  test('beforeFind narrows finds, counts and relations; init gives way to the row', async () => {
    class Popular extends Post {
      init() {
        this.views = 0;
      }
      beforeFind(event) {
        event.addCriteria({ condition: 't.views > 1' });
      }
    }
    class Owner extends Author {
      static relations = { posts: hasMany(() => Popular, 'author_id') };
    }
    const [a] = await addPosts({ title: 'a', views: 1, author: { name: 'Ada' } });
    await addPosts({ title: 'b', views: 2, author_id: a.author_id });
    expect([
      new Popular().views,
      (await Popular.find()).views,
      await Popular.count(),
      await Popular.findByPk(a.id),
    ]).toEqual([0, 2, 1, null]);
    expect(titles((await Owner.with('posts').find()).posts)).toEqual(['b']);
  });
});

describeWithTables('the behaviours that ship', BLOG, (t) => {
  beforeEach(() => t.empty('page'));

  test('timestamps', async () => {
    const Page = pageWith({ time: timestamps() });
    const before = Date.now();
    const page = await Page.build({ title: 'a' }).saveOrFail();
    expect(page.created_at.getTime()).toBeGreaterThanOrEqual(before);
    expect(await Page.find()).toMatchObject({ created_at: page.created_at, updated_at: page.created_at });

    const old = await Page.build({ title: 'b', created_at: LONG_AGO, updated_at: LONG_AGO }).saveOrFail();
    await old.save();
    expect(old.updated_at).toEqual(LONG_AGO);
    old.title = 'c';
    await old.save(true, ['title']);
    await old.refresh();
    expect([old.created_at, old.updated_at.getTime() >= before]).toEqual([LONG_AGO, true]);

    const seconds = await pageWith({ time: timestamps({ createAttribute: 'version', setUpdateOnCreate: false }) })
      .build({})
      .saveOrFail();
    expect([Math.abs(seconds.version - before / 1000) < 600, seconds.updated_at]).toEqual([true, undefined]);
    await expect(
      pageWith({ time: timestamps({ createAttribute: 'made' }) })
        .build({})
        .save(),
    ).rejects.toMatchObject(failure('MODEL_DEFINITION', /"made"/));
  });

  test('timestamps can be switched off for one record', async () => {
    const Page = pageWith({ time: timestamps() });
    const pages = [Page.build({ title: 'a' }), Page.build({ title: 'b' }), Page.build({ title: 'c' })];
    pages[1].disableBehavior('time');
    pages[2].attachEventHandler('onBeforeSave', ({ sender }) => (sender.title = typeof sender.created_at));
    await Page.saveAll(pages);
    expect(pages.map((it) => [it.title, Boolean(it.created_at)])).toEqual([
      ['a', true],
      ['b', false],
      ['object', true],
    ]);
  });

  test('softDelete', async () => {
    const Page = pageWith({ trash: softDelete() }, { defaultScope: { where: { site: 1 }, order: 'id' } });
    const pages = [{ title: 'a' }, { title: 'b' }, { title: 'c' }, { title: 'other', site: 2 }].map((it) =>
      Page.build(it),
    );
    await Page.saveAll(pages);
    const [a, b] = pages;
    const heard = [];
    for (const name of ['onBeforeDelete', 'onAfterDelete', 'onAfterSave'])
      a.attachEventHandler(name, () => heard.push(name));
    expect([await a.delete(), await a.delete(), a.isDeleted(), heard]).toEqual([
      true,
      false,
      true,
      ['onBeforeDelete', 'onAfterDelete'],
    ]);
    expect([await Page.deleteByPk(b.id), await Page.withDeleted().deleteByPk(b.id), await Page.findByPk(a.id)]).toEqual(
      [1, 0, null],
    );
    const finders = [Page.model(), Page.withDeleted(), Page.onlyDeleted()];
    expect(await Promise.all(finders.map(async (it) => titles(await it.findAll())))).toEqual([
      ['c'],
      ['a', 'b', 'c'],
      ['a', 'b'],
    ]);
    expect([await a.restore(), await a.restore(), await Page.count()]).toEqual([true, false, 2]);
    expect([await a.forceDelete(), await Page.onlyDeleted().forceDeleteAll()]).toEqual([true, 1]);
    expect(await t.column('select title from page order by id')).toEqual(['c', 'other']);
    expect(thrownBy(() => Post.withDeleted())).toMatchObject(failure('MODEL_DEFINITION', /softDelete/));
  });

  test('a save does not remove a row that is deleted softly', async () => {
    const Page = pageWith({ trash: softDelete() });
    class Site extends Author {
      static relations = { pages: hasMany(() => Page, 'site', { onRemove: 'delete' }) };
    }
    const site = await Site.build({ name: 's', pages: [{ title: 'a' }] }).saveOrFail();
    site.pages = [];
    await expect(site.save()).rejects.toMatchObject(failure('MODEL_DEFINITION', /softly/));
    expect(await Page.count()).toBe(1);
  });

  test('slug', async () => {
    const Page = pageWith(
      { url: slug() },
      {
        rules: [
          ['slug', 'required'],
          ['slug', 'unique'],
        ],
      },
    );
    const names = [
      "Café d'Été!",
      'cafe dete',
      'Cafe  DETE',
      '猫 と 犬',
      '!!!',
      'a very long title indeed',
      'a very long title too',
    ];
    const pages = names.map((title) => Page.build({ title }));
    expect(await Page.saveAll(pages)).toBe(true);
    expect(await t.column('select slug from page order by id')).toEqual([
      'cafe-dete',
      'cafe-dete-2',
      'cafe-dete-3',
      '猫-と-犬',
      'page',
      'a-very-long-titl',
      'a-very-long-ti-2',
    ]);
    pages[0].title = 'Renamed';
    expect((await pages[0].saveOrFail()).slug).toBe('cafe-dete');
    expect((await Page.build({ title: 'x', slug: 'chosen' }).saveOrFail()).slug).toBe('chosen');

    const draft = Page.build({ title: 'First' });
    expect([await draft.validate(), draft.slug]).toEqual([true, 'first']);
    draft.title = 'Cafe dete';
    expect([await draft.save(false), draft.slug]).toEqual([true, 'cafe-dete-4']);

    const following = await pageWith({ url: slug({ update: true }) }).findByPk(draft.id);
    following.title = 'Moved';
    expect((await following.saveOrFail()).slug).toBe('moved');
  });

  test('a slug has at most 200 characters', async () => {
    class Long extends Post {
      static behaviors = { url: slug({ source: 'words', attribute: 'body' }) };
    }
    expect((await Long.build({ title: 'a', words: 'x'.repeat(5000) }).saveOrFail()).body).toBe('x'.repeat(200));
  });

  test('optimisticLock', async () => {
    const Page = pageWith({ lock: optimisticLock() }, { rules: [['title, version', 'safe']] });
    const stale = failure('STALE_MODEL');
    const mine = await Page.build({ title: 'a' }).saveOrFail();
    const theirs = await Page.find();
    await theirs.save();
    expect(theirs.version).toBe(1);
    await theirs.saveAttributes({ title: 'theirs' });
    mine.title = 'mine';
    for (const call of [() => mine.save(), () => mine.save(), () => mine.delete()])
      await expect(call()).rejects.toMatchObject(stale);
    expect(mine.version).toBe(1);

    await expect((await Page.find()).setAttributes({ title: 'old form', version: '1' }).save()).rejects.toMatchObject(
      stale,
    );
    await (await Page.find()).setAttributes({ title: 'form', version: '2' }).saveOrFail();
    expect(await t.rows('select title, version from page')).toEqual([{ title: 'form', version: 3 }]);
    await expect((await Page.find({ select: 'id' })).setAttributes({ title: 'x' }).save()).rejects.toMatchObject(
      failure('MISSING_KEY', /"version"/),
    );
    expect([await mine.refresh(), await mine.delete()]).toEqual([true, true]);
  });

  test('what they set is taken back when the transaction rolls back', async () => {
    const Page = pageWith({ time: timestamps(), url: slug(), lock: optimisticLock(), trash: softDelete() });
    const page = Page.build({ title: 'a' });
    const undone = (work) =>
      expect(
        t.storage.transaction(async () => {
          await work();
          throw new Error('no');
        }),
      ).rejects.toThrow('no');
    await undone(() => page.save());
    expect(page.getAttributes(false)).toEqual({ title: 'a' });
    await page.save();
    await undone(() => page.delete());
    expect([page.isDeleted(), page.version, page.getDirtyAttributes()]).toEqual([false, 1, {}]);
    expect([await page.delete(), page.version]).toEqual([true, 2]);
  });
});

describe('the mechanism', () => {
  let made = 0;
  class Shout extends Behavior {
    suffix = '!';
    number = made++;
    shout() {
      return this.owner.title + this.suffix;
    }
  }

  test('a record gets its own behaviours only when it uses one', () => {
    const Page = pageWith({ loud: { class: Shout, suffix: '!!' } });
    const [a, b] = [Page.build({ title: 'a' }), Page.build({ title: 'b' })];
    const before = made;
    for (let count = 0; count < 10; count++) new Page();
    expect(made).toBe(before);
    expect([a.shout(), b.shout(), a.asa('loud').owner === a, made - before, Object.keys(a)]).toEqual([
      'a!!',
      'b!!',
      true,
      2,
      ['title'],
    ]);
  });

  test('they can be switched, detached and attached on one record', () => {
    const Page = pageWith({ loud: Shout, time: timestamps() });
    const page = Page.build({ title: 'a' });
    const refusal = failure('MODEL_DEFINITION', /shout\(\)/);
    expect([
      page.hasEvent('onBeforeSave'),
      page.hasEventHandler('onBeforeSave'),
      new Page().getEventHandlers('onBeforeSave').length,
    ]).toEqual([true, true, 1]);
    for (const [off, on] of [
      ['disableBehavior', 'enableBehavior'],
      ['disableBehaviors', 'enableBehaviors'],
    ]) {
      page[off]('loud');
      expect(thrownBy(() => page.shout())).toMatchObject(refusal);
      page[on]('loud');
      expect(page.shout()).toBe('a!');
    }
    expect(page.detachBehavior('loud')).toBeInstanceOf(Shout);
    page.attachBehaviors({ other: { class: Shout, suffix: '?' } });
    expect([page.shout(), Page.build({ title: 'b' }).shout()]).toEqual(['a?', 'b!']);
    page.detachBehaviors();
    expect([
      page.hasEventHandler('onBeforeSave'),
      page.hasProperty('title'),
      page.canSetProperty('errors'),
      page.canGetProperty('errors'),
    ]).toEqual([false, true, false, true]);
  });

  test('one with its own attach() is attached at once, and a shared instance or a wrong option is refused', () => {
    class Eager extends Behavior {
      attach(owner) {
        super.attach(owner);
        owner.title = 'set';
      }
    }
    expect(new (pageWith({ eager: Eager }))().title).toBe('set');
    expect(thrownBy(() => new (pageWith({ loud: new Shout() }))())).toMatchObject(
      failure('MODEL_DEFINITION', /its own/),
    );
    expect(thrownBy(() => new (pageWith({ time: timestamps({ created: 'a' }) }))())).toMatchObject(
      failure('UNDEFINED_KEY'),
    );
  });
});
