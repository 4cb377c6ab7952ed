import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';

export const isLoopback = (host: string): boolean => /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function refuse(response: ServerResponse, status: number, message: string): void {
  const headers = { 'content-type': 'application/json', ...(status === 401 ? { 'www-authenticate': 'Bearer' } : {}) };
  response.writeHead(status, headers).end(JSON.stringify({ error: { code: 'MEDIA_FORBIDDEN', message } }));
}

/** Any web page can send requests to loopback, under its own host name too. Those must not reach an open library. */
export function localOnly(next: RequestListener): RequestListener {
  return (request, response) => {
    const { host = '', origin = `http://${host}` } = request.headers;
    if (isLoopback(host.replace(/:\d+$/, '')) && origin === `http://${host}`) next(request, response);
    else refuse(response, 403, 'This server answers only its own pages, at the address that it printed.');
  };
}

function offeredBy({ headers }: IncomingMessage, cookie: string): string[] {
  const cookies = (headers.cookie ?? '').split(';').map((pair) => pair.trim().split('='));
  const bearer = /^Bearer (.+)$/i.exec(headers.authorization ?? '')?.[1];
  return [bearer ?? '', ...cookies.map(([name, value = '']) => (name === cookie ? value : ''))];
}

/** Programs send the token as a bearer. A browser sends it once, as `?token=`, and from then on as a cookie. */
export function withToken(token: string, home: string, next: RequestListener): RequestListener {
  const isToken = (text: string): boolean => timingSafeEqual(digest(text), digest(token));
  return (request, response) => {
    // Cookies ignore ports, so each server on a machine needs a name of its own.
    const cookie = `medusa-media-${request.socket.localPort}`;
    if (isToken(new URLSearchParams(request.url?.split('?')[1]).get('token') ?? '')) {
      response
        .writeHead(303, { location: home, 'set-cookie': `${cookie}=${token}; Path=/; HttpOnly; SameSite=Lax` })
        .end();
    } else if (offeredBy(request, cookie).some(isToken)) {
      next(request, response);
    } else {
      refuse(response, 401, 'This server needs its token. Add ?token=… to the address.');
    }
  };
}
