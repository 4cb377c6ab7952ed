import type { Context } from '../library/context';
import { Access, refuseCrossSite } from './access';
import { fileRoute } from './file-route';
import { sendAsset, showPage } from './manager-page';
import { listItems, showItem, showLibrary } from './read-api';
import { failure, notFound, refusalFor } from './responses';
import type { Route } from './route';
import { makeFolder, remove, update, upload } from './write-api';

export type Handler = (request: Request) => Promise<Response>;

const ROUTES: readonly Route[] = [
  fileRoute,
  { pattern: /^\/$/, methods: { GET: showPage } },
  { pattern: /^\/assets\/manager\.(?<extension>js|css|svg)$/, methods: { GET: sendAsset } },
  { pattern: /^\/api\/library$/, methods: { GET: showLibrary } },
  { pattern: /^\/api\/folders$/, methods: { POST: makeFolder } },
  { pattern: /^\/api\/items$/, methods: { GET: listItems, POST: upload } },
  { pattern: /^\/api\/items\/(?<id>\d{1,15})$/, methods: { GET: showItem, PATCH: update, DELETE: remove } },
];

async function route(context: Context, request: Request): Promise<Response> {
  const url = new URL(request.url);
  const path = context.urls.within(url.pathname) ?? '';
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  for (const { pattern, methods } of ROUTES) {
    const match = pattern.exec(path);
    if (!match) continue;
    const action = Object.hasOwn(methods, method) ? methods[method] : undefined;
    if (!action) {
      const allow = Object.keys(methods).join(', ').replace('GET', 'GET, HEAD');
      const response = failure(405, 'MEDIA_BAD_REQUEST', `This address takes ${allow}.`);
      response.headers.set('allow', allow);
      return response;
    }
    if (method !== 'GET') refuseCrossSite(request);
    const access = new Access(context, request);
    return action({ context, request, access, query: url.searchParams, params: match.groups ?? {} });
  }
  throw notFound();
}

export function createHandler(context: Context): Handler {
  return async (request) => {
    const response = await route(context, request).catch((error: unknown) => {
      const refusal = refusalFor(error);
      if (!refusal) context.onError(error);
      return refusal ?? failure(500, 'MEDIA_SERVER_ERROR', 'The server could not do this. Its log says why.');
    });
    response.headers.set('x-content-type-options', 'nosniff');
    return request.method === 'HEAD' && response.body ? new Response(null, response) : response;
  };
}
