import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { isPlainObject } from '@medusa/core-object';
import { codeOf } from '../errors';
import type { Handler } from './handler';
import { failure } from './responses';
import { toWebStream } from './streams';
import type { Urls } from './urls';

/** A listener for `node:http`, and middleware for Express: given `next`, it passes on what lies outside `baseUrl`. */
export type NodeHandler = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;

/** What Express adds. */
type Incoming = IncomingMessage & { originalUrl?: string; body?: unknown };

/** How long a refused upload may go on arriving. Many clients read the answer only once they have sent everything. */
const LINGER_MS = 10_000;

/** A dot segment or backslash in the path. `Request` resolves these and Express does not, so its guards would be passed by. */
const ROUNDABOUT = /^[^?#]*(?:\\|\/(?:\.|%2e){1,2}(?:[/?#]|$))/i;

const origins = new WeakMap<Request, IncomingMessage>();

/** The Node.js or Express request behind one that `nodeHandler` gave to `authorize`: where a session or user is. */
export function nodeRequestOf(request: Request): IncomingMessage | undefined {
  return origins.get(request);
}

function bodyOf(incoming: Incoming): RequestInit['body'] {
  if (incoming.method === 'GET' || incoming.method === 'HEAD') return null;
  if (!incoming.readableEnded) return toWebStream(incoming, () => undefined);
  // A body parser ran first.
  const { body } = incoming;
  return isPlainObject(body) ? JSON.stringify(body) : typeof body === 'string' || Buffer.isBuffer(body) ? body : null;
}

function toRequest(incoming: Incoming, target: string): Request | undefined {
  if (ROUNDABOUT.test(target)) return undefined;
  const headers = Object.entries(incoming.headers).filter(([name]) => !name.startsWith(':'));
  const scheme = 'encrypted' in incoming.socket ? 'https' : 'http';
  try {
    // Only the origin is taken from Host, so that it cannot add to the path.
    const { origin } = new URL(`${scheme}://${incoming.headers.host ?? 'localhost'}`);
    return new Request(origin + target, {
      method: incoming.method,
      headers: headers.map(([name, value]) => [name, String(value)]),
      body: bodyOf(incoming),
      duplex: 'half',
    });
  } catch {
    return undefined;
  }
}

function discardRest(incoming: IncomingMessage): void {
  if (incoming.readableEnded || incoming.destroyed) return;
  const timer = setTimeout(() => incoming.destroy(), LINGER_MS).unref();
  incoming.once('close', () => clearTimeout(timer));
  incoming
    .removeAllListeners('readable')
    .on('data', () => undefined)
    .resume();
}

async function respond(handler: Handler, incoming: Incoming, target: string, outgoing: ServerResponse): Promise<void> {
  const request = toRequest(incoming, target);
  if (request) origins.set(request, incoming);
  const response = request ? await handler(request) : failure(400, 'MEDIA_BAD_REQUEST', 'The request cannot be read.');
  if (request?.body) discardRest(incoming);
  outgoing.writeHead(response.status, Object.fromEntries(response.headers));
  if (!response.body) return void outgoing.end();
  const body = Readable.fromWeb(response.body);
  // Destroying it closes the file, also when the client left before the first byte.
  await pipeline(body, outgoing).finally(() => body.destroy());
}

export function createNodeHandler(handler: Handler, urls: Urls, onError: (error: unknown) => void): NodeHandler {
  return (incoming: Incoming, outgoing, next) => {
    const url = incoming.originalUrl ?? incoming.url ?? '/';
    const target = url.startsWith('/') ? url : url.replace(/^(?:\w+:\/\/[^/]*)?\/?/, '/');
    if (next && urls.within(target.split('?', 1).join('')) === undefined) return next();
    respond(handler, incoming, target, outgoing).catch((error: unknown) => {
      outgoing.destroy();
      const clientLeft = ['ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_UNABLE_TO_PIPE', 'ERR_STREAM_DESTROYED'];
      if (!clientLeft.includes(String(codeOf(error)))) onError(error);
    });
  };
}
