import { scratch, startServer } from './support';

async function startBlog() {
  const { origin, stop } = await startServer('blog', scratch());
  const send = async (method, path, data?) => {
    const body = typeof data === 'string' ? data : JSON.stringify(data);
    const response = await fetch(origin + path, {
      method,
      body,
      headers: { 'content-type': 'application/json' },
    });
    return [response.status, JSON.parse(await response.text())];
  };
  return { send, stop };
}

test('posts are written, read, searched, edited and deleted', async () => {
  const { send, stop } = await startBlog();
  const slugs = async (query = '') => (await send('GET', `/posts${query}`))[1].items.map(({ slug }) => slug);
  expect(
    await send('POST', '/posts', { title: ' Hello, world ', body: 'First!', views: 99, slug: 'mine' }),
  ).toMatchObject([201, { title: 'Hello, world', slug: 'hello-world', views: 0, version: 1 }]);
  await send('POST', '/posts', { title: 'Hello world', body: '100% new' });
  await send('POST', '/posts', { title: 'Secret', body: 'Later', status: 'draft' });
  await send('POST', '/posts/hello-world/comments', { name: 'Reader', email: 'r@example.com', body: 'Hi', post_id: 2 });

  const [, post] = await send('GET', '/posts/hello-world');
  expect(post).toMatchObject({ views: 1, comments: [{ name: 'Reader', body: 'Hi' }] });
  expect(JSON.stringify(post)).not.toContain('example.com');
  expect([await slugs(), await slugs('?body=%25'), await slugs('?views=>0'), await slugs('?status=draft')]).toEqual([
    ['hello-world-2', 'hello-world'],
    ['hello-world-2'],
    ['hello-world'],
    [],
  ]);

  expect(await send('PATCH', '/posts/hello-world', { title: 'Edited', version: 1 })).toMatchObject([
    200,
    { version: 2 },
  ]);
  expect((await send('PATCH', '/posts/hello-world', { title: 'From an old tab', version: 1 }))[0]).toBe(409);
  expect(await send('DELETE', '/posts/hello-world')).toEqual([200, { deleted: true }]);
  expect([(await send('GET', '/posts/hello-world'))[0], await slugs()]).toEqual([404, ['hello-world-2']]);
  expect(await stop()).toEqual({ code: 0, stderr: '' });
});

test('bad requests are refused, and write nothing', async () => {
  const { send, stop } = await startBlog();
  expect(await send('POST', '/posts', { title: ' ', body: { a: 1 }, status: 'pinned' })).toMatchObject([
    422,
    { errors: { title: ['Title cannot be blank.'], status: ['Status is not in the list.'] } },
  ]);
  const refused = [
    [422, 'POST', '/posts', { title: 'a', body: { a: 1 } }],
    [400, 'POST', '/posts', '{'],
    [400, 'POST', '/posts', [1]],
    [413, 'POST', '/posts', { body: 'x'.repeat(200_000) }],
    [400, 'GET', '/posts?order=nothing'],
    [400, 'GET', '/posts?page=-1'],
    [400, 'GET', '/posts/%ff'],
    [404, 'GET', '/elsewhere'],
  ];
  for (const [status, ...request] of refused)
    expect([request[1], (await send(...request))[0]]).toEqual([request[1], status]);
  expect((await send('GET', '/posts'))[1].total).toBe(0);
  expect(await stop()).toEqual({ code: 0, stderr: '' });
});
