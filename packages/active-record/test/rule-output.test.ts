import { z } from 'zod';
import { addPosts, Post } from './support/blog';
import { BLOG, describeWithTables } from './support/database';

const postWith = (...rules) => Object.assign(class Ruled extends Post {}, { rules });

describeWithTables('what rules put in place of a value', BLOG, (t) => {
  beforeEach(() => t.empty('post'));

  const email = z.email().optional().catch(undefined);
  test.each([
    ['default', ['body', 'default'], ''],
    ['filter', ['body', 'filter', { filter: (text) => text || undefined }], ''],
    ['a schema', ['body', email], 'junk'],
    ['a schema for the whole model', [z.object({ body: email })], 'junk'],
  ])('undefined from %s empties the attribute', async (_name, rule, body) => {
    const Ruled = postWith(rule);
    await addPosts({ title: 'stored', body: 'old' });
    await (await Ruled.find()).setAttributes({ body }).saveOrFail();
    await Ruled.build({ title: 'new', body }).saveOrFail();
    expect(await t.column('select body from post')).toEqual([null, null]);
  });

  test('a new record that is emptied so gets the column’s default', async () => {
    const post = await postWith(['status', 'default']).build({ title: 'a', status: '' }).saveOrFail();
    expect(post.status).toBe(1);
  });

  test('a schema’s issue with no path is not lost when its first attribute is not checked', async () => {
    const schema = z.object({ views: z.number().optional(), title: z.string() }).refine(({ title }) => title !== 'x');
    await addPosts('a');
    const post = await postWith([schema]).find({ select: 'id, title' });
    expect([await post.setAttributes({ title: 'x' }).save(), post.hasErrors('title')]).toEqual([false, true]);
  });
});
