import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import express from 'express';
import fc from 'fast-check';
import { nodeRequestOf } from '../src';
import { FolderDisk } from '../src/disks/folder-disk';
import { allowAll, filesIn, text, until, useLibrary } from './support/library';
import { png } from './support/pictures';
import { bytesOf, form, MULTIPART, send } from './support/requests';

const env = useLibrary();
const headers = { 'content-type': MULTIPART.type };
afterEach(() => jest.restoreAllMocks());

describe('a multipart body', () => {
  let library;
  beforeEach(async () => void (library = await env.open({ authorize: allowAll, maxBytes: 10_000 })));
  const post = (body) => send(library, '/media/api/items', { method: 'POST', headers, body });

  test('gives the same file however it is cut into chunks', async () => {
    const contents = fc.string({ unit: fc.constantFrom('\r', '\n', '\r\n--cu', '-', 'x') });
    await fc.assert(
      fc.asyncProperty(contents, fc.integer({ min: 1, max: 40 }), async (content, step) => {
        const whole = text(MULTIPART.start + content + MULTIPART.end);
        const chunks = Array.from({ length: Math.ceil(whole.length / step) }, (_, at) =>
          whole.subarray(at * step, (at + 1) * step),
        );
        const { id } = await (await post(Readable.toWeb(Readable.from(chunks)))).json();
        expect(String(await buffer(await library.read(id)))).toBe(content);
      }),
      { numRuns: 40 },
    );
  });

  test('that stops at any point before its end is refused', async () => {
    const whole = `${MULTIPART.start}some content\r\n--cut--`;
    for (let length = 0; length < whole.length; length++) {
      expect([length, (await post(whole.slice(0, length))).status]).toEqual([length, 400]);
    }
    await env.expectNothingStored();
  });

  test.each([
    ['two files', `${MULTIPART.start}a\r\n${MULTIPART.start}b${MULTIPART.end}`, 400, 'one file'],
    ['no file', `--cut\r\ncontent-disposition: form-data; name="x"\r\n\r\ny${MULTIPART.end}`, 400, 'no file'],
    [
      'a folder field',
      `${MULTIPART.start}a\r\n--cut\r\ncontent-disposition: form-data; name="folder"\r\n\r\n1${MULTIPART.end}`,
      400,
      'query string',
    ],
    [
      'an endless other field',
      `--cut\r\ncontent-disposition: form-data; name="x"\r\n\r\n${'y'.repeat(2 ** 21)}`,
      413,
      '10000',
    ],
  ])('with %s is refused', async (_name, body, status, words) => {
    const response = await post(body);
    expect([response.status, (await response.json()).error.message]).toEqual([status, expect.stringContaining(words)]);
    await env.expectNothingStored();
  });

  test('that closes twice, and then goes on, gets an answer', async () => {
    async function* slowly() {
      for (const piece of [`--cut\r\nx${MULTIPART.end}x${MULTIPART.end}`, 'more', 'more']) {
        yield text(piece);
        await delay(20);
      }
    }
    expect((await post(Readable.toWeb(Readable.from(slowly())))).status).toBe(400);
  }, 10_000);

  test('that announces more than the default limit is refused unread', async () => {
    const init = {
      method: 'POST',
      headers: { ...headers, 'content-length': String(3 * 2 ** 30) },
      body: new ReadableStream(),
    };
    const response = await send(await env.open({ authorize: allowAll }), '/media/api/items', init);
    expect([response.status, (await response.json()).error.message]).toEqual([
      413,
      expect.stringContaining('2147483648'),
    ]);
  });

  test('needs its type and boundary', async () => {
    const status = async (type) =>
      (await send(library, '/media/api/items', { method: 'POST', body: 'x', headers: { 'content-type': type } }))
        .status;
    expect([await status('text/plain'), await status('multipart/form-data')]).toEqual([415, 400]);
  });

  test.each(['猫 #2 50%.png', '../../x.png', 'a%20b.png'])('keeps the name %s', async (name) => {
    const response = await send(library, '/media/api/items', { method: 'POST', body: form('x', name) });
    expect(await response.json()).toMatchObject({ title: name, file: { originalName: name } });
  });
});

describe.each([
  ['node:http', (library) => library.nodeHandler],
  ['Express', (library) => express().use(library.nodeHandler)],
  [
    'Express, mounted behind a body parser',
    (library) => express().use(express.json()).use('/media', library.nodeHandler),
  ],
])('through %s', (_name, mount) => {
  async function serve(options = {}) {
    const library = await env.open({ authorize: allowAll, ...options });
    const origin = await env.listen(mount(library));
    return { library, origin, items: `${origin}/media/api/items` };
  }

  test('a file goes up and comes down, and JSON gets through', async () => {
    const { origin, items } = await serve();
    const content = randomBytes(3_000_000);
    const { id, file } = await (await fetch(items, { method: 'POST', body: form(content) })).json();
    expect((await bytesOf(await fetch(origin + file.url))).equals(content)).toBe(true);
    const part = await fetch(origin + file.url, { headers: { range: 'bytes=5-9' } });
    expect([part.status, await bytesOf(part)]).toEqual([206, content.subarray(5, 10)]);
    expect((await fetch(origin + file.url, { method: 'HEAD' })).headers.get('content-length')).toBe('3000000');
    const patch = { method: 'PATCH', headers: { 'content-type': 'application/json' }, body: '{"title":"New"}' };
    expect(await (await fetch(`${items}/${id}`, patch)).json()).toMatchObject({ title: 'New' });
    expect(await (await fetch(`${origin}/media`)).text()).toContain('/media/assets/manager.js');
    expect((await fetch(`${items}/${id}`, { method: 'DELETE' })).status).toBe(204);
    await env.expectNothingStored();
  });

  test('an upload that is too large or of a refused type gets its answer, and leaves nothing', async () => {
    const { items } = await serve({ maxBytes: 100_000, allowedTypes: ['image/png'] });
    const unannounced = () => ({
      headers,
      duplex: 'half',
      body: new Blob([MULTIPART.start, Buffer.alloc(20_000_000), MULTIPART.end]).stream(),
    });
    for (const [init, status] of [
      [{ body: form(Buffer.alloc(100_001)) }, 413],
      [{ body: form(Buffer.alloc(20_000_000)) }, 413],
      [unannounced(), 413],
      [{ body: form('<script>', 'a.png') }, 415],
    ]) {
      const response = await fetch(items, { method: 'POST', ...init });
      expect([response.status, (await response.json()).error.message]).toEqual([
        status,
        expect.stringMatching(/100000 bytes|image\/png/),
      ]);
    }
    await env.expectNothingStored();
    expect((await fetch(items, { method: 'POST', body: form(await png()) })).status).toBe(201);
  });

  test('a client that sends everything before it reads still gets the refusal', async () => {
    const { items } = await serve({ maxBytes: 100_000 });
    const upload = request(items, { method: 'POST', headers });
    const answered = once(upload, 'response');
    upload.write(MULTIPART.start);
    upload.end(Buffer.alloc(40_000_000));
    await once(upload, 'finish');
    expect((await answered)[0].resume().statusCode).toBe(413);
  });

  test('an upload that is cut off leaves nothing', async () => {
    const { items } = await serve();
    const upload = request(items, { method: 'POST', headers }).on('error', () => undefined);
    upload.write(MULTIPART.start + 'x'.repeat(200_000));
    await until(() => filesIn(env.root).length === 1);
    upload.destroy();
    await until(() => filesIn(env.root).length === 0);
    await env.expectNothingStored();
  });

  test('a download that is abandoned closes its file', async () => {
    const { library, origin } = await serve();
    const item = await library.add(Buffer.alloc(40_000_000));
    const reads = jest.spyOn(FolderDisk.prototype, 'read');
    const [response] = await once(request(origin + item.createUrl()).end(), 'response');
    response.destroy();
    const stream = await reads.mock.results[0].value;
    await until(() => stream.closed);
    expect(stream.bytesRead).toBeLessThan(40_000_000);
  });
});

test('Express goes on to its other routes, and authorize can reach its request', async () => {
  const library = await env.open({ authorize: (incoming) => nodeRequestOf(incoming).user === 'editor' });
  const app = express();
  app.use((incoming, _outgoing, next) => next(void (incoming.user = incoming.headers['x-user'])));
  app.use(library.nodeHandler).get('/media-kit', (_incoming, outgoing) => outgoing.send('kit'));
  const origin = await env.listen(app);
  expect(await (await fetch(`${origin}/media-kit`)).text()).toBe('kit');
  expect((await fetch(`${origin}/media/`)).status).toBe(403);
  expect((await fetch(`${origin}/media/`, { headers: { 'x-user': 'editor' } })).status).toBe(200);
});

test('a path cannot step around middleware that guards part of the library', async () => {
  const library = await env.open({ authorize: allowAll });
  const app = express().use('/media/api', (_incoming, outgoing) => outgoing.sendStatus(401));
  const origin = await env.listen(app.use(library.nodeHandler));
  const status = async (path) => (await once(request(origin, { path }).end(), 'response'))[0].resume().statusCode;
  expect(await status('/media/api/items')).toBe(401);
  for (const way of ['files/../api/', 'files/%2e%2E/api/', './api/', 'files\\..\\api/', 'api\\']) {
    expect([way, await status(`/media/${way}items`)]).toEqual([way, 400]);
  }
  const item = await library.add(text('x'), { name: 'a..b.' });
  expect(await status(`${item.createUrl()}?from=/../\\`)).toBe(200);
});

test('a request that fetch cannot express is a 400, and Host adds nothing to the path', async () => {
  const origin = await env.listen((await env.open({ authorize: allowAll })).nodeHandler);
  const status = async (path, options) =>
    (await once(request(origin + path, options).end(), 'response'))[0].resume().statusCode;
  expect(await status('/media/', { method: 'TRACE' })).toBe(400);
  expect(await status('/media/', { headers: { host: 'a b' } })).toBe(400);
  expect(await status('/api/items', { headers: { host: 'localhost/media' } })).toBe(404);
});
