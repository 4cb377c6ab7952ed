import { ActiveRecord, slug } from '../src';
import { BLOG, describeWithTables } from './support/database';

// Nothing but the model guards the column "body", which has no index.
const postWith = (options, rules = []) =>
  Object.assign(class Post extends ActiveRecord {}, {
    table: 'post',
    behaviors: { url: slug({ attribute: 'body', ...options }) },
    rules,
  });

describeWithTables('slugs', BLOG, (t) => {
  beforeEach(() => t.empty('post'));
  const stored = () => t.column('select body from post order by id');

  test('one that is not numbered is held to a unique rule', async () => {
    const Post = postWith({ unique: false }, [['body', 'unique']]);
    const [first, second] = [Post.build({ title: 'a' }), Post.build({ title: 'a' })];
    expect([await first.save(), await second.save(), second.hasErrors('body')]).toEqual([true, false, true]);
  });

  test('made and given ones do not collide in a batch', async () => {
    const Post = postWith({}, [['body', 'unique']]);
    expect(await Post.saveAll([Post.build({ title: 'x', body: 'a' }), Post.build({ title: 'a' })])).toBe(true);
    expect(await Post.saveAll([Post.build({ title: 'b' }), Post.build({ title: 'x', body: 'b' })])).toBe(false);
    expect(await stored()).toEqual(['a', 'a-2']);
  });

  test('none is made from a source that select left out', async () => {
    await t.run(`insert into post (title) values ('Hello')`);
    const post = await postWith({}).find({ select: 'id, body' });
    post.views = 1;
    expect([await post.save(), await stored()]).toEqual([true, [null]]);
  });

  test('a numbered one stays when its source changes to the same words', async () => {
    const Post = postWith({ update: true });
    const posts = ['a', 'a', 'b 2'].map((title) => Post.build({ title }));
    await Post.saveAll(posts);
    posts[1].title = 'A!';
    posts[2].title = 'b';
    await Post.saveAll(posts);
    expect(await stored()).toEqual(['a', 'a-2', 'b']);
  });
});
