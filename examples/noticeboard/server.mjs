// The noticeboard over HTTP. It has no accounts, so it listens on loopback only.
// Run it with: node examples/noticeboard/server.mjs
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { openBoard } from './board.mjs';

const { MEDUSA_DB = 'sqlite:board.db', MEDUSA_CACHE = 'cache', MEDUSA_MEDIA = 'media', PORT = 3000 } = process.env;
const board = await openBoard({ database: MEDUSA_DB, cache: MEDUSA_CACHE, media: MEDUSA_MEDIA });

const ROUTES = [
  [/^GET \/$/, () => board.page()],
  [/^PUT \/title$/, async (request) => board.rename(await text(request))],
  [/^POST \/notices$/, async (request) => board.post(await text(request))],
  [/^POST \/notices\/(\d+)\/replies$/, async (request, id) => board.reply(id, await text(request))],
  [/^POST \/notices\/(\d+)\/pictures$/, (request, id) => board.pin(id, request)],
];
const STATUSES = { MEDIA_FILE_TOO_LARGE: 413, MEDIA_TYPE_NOT_ALLOWED: 415 };

async function answer(request) {
  const line = `${request.method} ${request.url}`;
  const [pattern, handle] = ROUTES.find(([pattern]) => pattern.test(line)) ?? [];
  try {
    const result = await handle?.(request, Number(pattern.exec(line)[1]));
    return result ? [200, result] : [404, { error: 'Not found.' }];
  } catch (error) {
    if (STATUSES[error.code]) return [STATUSES[error.code], { error: error.message }];
    console.error(error);
    return [500, { error: 'The request failed.' }];
  }
}

const server = createServer(async (request, response) => {
  if (request.url.startsWith('/media/')) return board.serveMedia(request, response);
  const [status, body] = await answer(request);
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
});

server.listen(PORT, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close(board.close));
