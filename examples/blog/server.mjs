// A blog's JSON API, in blog.db in the current folder. It has no sign-in, so it listens on loopback only.
//
//   node blog/server.mjs
//   curl localhost:3000/posts --json '{"title":"Hello, world","body":"First!"}'
//   curl 'localhost:3000/posts?title=hello&views=<10'
//   curl localhost:3000/posts/hello-world/comments --json '{"name":"A reader","body":"Welcome."}'
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from '@medusa/active-record';
import { Comment, Post } from './models.mjs';

const MAX_BODY_LENGTH = 100_000;
const STATUS_BY_CODE = {
  INVALID_ARGUMENT: 400,
  INVALID_CRITERIA: 400,
  UNKNOWN_FIELD: 400,
  STALE_MODEL: 409,
  VALIDATION_FAILED: 422,
};

const refusal = (status, message) => Object.assign(new Error(message), { status });

async function bodyOf(request) {
  if (!request.headers['content-type']?.startsWith('application/json')) throw refusal(415, 'Send application/json.');
  let text = '';
  for await (const chunk of request.setEncoding('utf8')) if (text.length <= MAX_BODY_LENGTH) text += chunk;
  if (text.length > MAX_BODY_LENGTH) throw refusal(413, 'The body is too large.');
  try {
    return JSON.parse(text);
  } catch {
    throw refusal(400, 'The body is not JSON.');
  }
}

async function postAt(slug, finder = Post.model()) {
  const post = await finder.findByAttributes({ slug });
  if (!post) throw refusal(404, 'There is no such post.');
  return post;
}

const routes = {
  async 'GET /posts'({ query }) {
    const options = { page: query.get('page'), order: query.get('order'), pageSize: 10 };
    return [200, await Post.model().published().with('commentCount').search(query, options)];
  },
  async 'POST /posts'({ request }) {
    return [201, await new Post().setAttributes(await bodyOf(request)).saveOrFail()];
  },
  async 'GET /posts/:slug'({ slug }) {
    const post = await postAt(slug, Post.model().published().with('comments'));
    await post.saveCounters({ views: 1 });
    return [200, post];
  },
  async 'PATCH /posts/:slug'({ request, slug }) {
    const post = await postAt(slug);
    return [200, await post.setAttributes(await bodyOf(request)).saveOrFail()];
  },
  async 'DELETE /posts/:slug'({ slug }) {
    return [200, { deleted: await (await postAt(slug)).delete() }];
  },
  async 'POST /posts/:slug/comments'({ request, slug }) {
    const { id } = await postAt(slug, Post.model().published());
    const comment = Comment.build({ post_id: id }).setAttributes(await bodyOf(request));
    return [201, await comment.saveOrFail()];
  },
};

async function answer(request) {
  try {
    const { pathname, searchParams: query } = new URL(request.url, 'http://localhost');
    const [, collection, slug, ...rest] = pathname.split('/');
    const route = routes[[`${request.method} `, collection, ...(slug ? [':slug'] : []), ...rest].join('/')];
    if (!route) throw refusal(404, 'There is no such address.');
    return await route({ request, query, slug: slug && decodeURIComponent(slug) });
  } catch (error) {
    const status = error instanceof URIError ? 400 : (error.status ?? STATUS_BY_CODE[error.code]);
    if (status) return [status, { message: error.message, errors: error.errors }];
    console.error(error);
    return [500, { message: 'Something went wrong.' }];
  }
}

const storage = await connect('sqlite:blog.db');
const schema = readFileSync(new URL('schema.sql', import.meta.url), 'utf8');
for (const statement of schema.split(';')) if (statement.trim()) await storage.execute(statement);

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});
server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close(() => storage.close()));
