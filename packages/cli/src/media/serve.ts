import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type RequestListener, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import type { Preset } from '@medusa/media';
import { InputError, messageOf, UsageError } from '../errors';
import { interruptible } from '../interrupt';
import { quote } from '../output/words';
import type { Terminal } from '../terminal';
import { isLoopback, localOnly, withToken } from './gate';
import { withLibrary, type LibraryOptions } from './library';

export interface ServeOptions extends LibraryOptions {
  host: string;
  port: number;
  token?: string;
  presets?: string;
}

const HOME = '/media/';
const IDLE_MS = 120_000;

const PRESETS: Record<string, Preset> = {
  thumb: { width: 300, height: 300, format: 'webp' },
  large: { width: 1600, height: 1600, format: 'webp' },
  download: { original: true, attachment: true },
};

function readToken({ host, token }: ServeOptions, terminal: Terminal): string | undefined {
  const given = token ?? (terminal.env.MEDUSA_MEDIA_TOKEN || undefined);
  if (given === undefined && !isLoopback(host)) {
    const problem = `On ${quote(host)}, others could change the library, so it needs a token`;
    throw new UsageError(`${problem}. Set MEDUSA_MEDIA_TOKEN or --token to a long random text.`);
  }
  if (given !== undefined && !/^[\w.~-]{16,}$/.test(given)) {
    throw new UsageError(
      'The token must have 16 or more letters, digits, "-" or "_". Make one with: openssl rand -hex 16',
    );
  }
  return given;
}

async function readPresets(file: string): Promise<Record<string, Preset>> {
  try {
    return JSON.parse(new TextDecoder().decode(await readFile(file))) as Record<string, Preset>;
  } catch (cause) {
    throw new InputError({ file }, `expected JSON such as { "thumb": { "width": 150 } }: ${messageOf(cause)}`, {
      cause,
    });
  }
}

async function listen(listener: RequestListener, { host, port }: ServeOptions): Promise<Server> {
  // A large upload may take longer than Node's five minutes for a request, so only silence ends it.
  const server = createServer({ requestTimeout: 0 }, listener).setTimeout(IDLE_MS);
  try {
    await once(server.listen(port, host.replace(/^\[(.*)\]$/, '$1')), 'listening');
    return server;
  } catch (cause) {
    throw new UsageError(`Cannot listen on port ${port} (${messageOf(cause)}). Choose another --port, or 0 for any.`, {
      cause,
    });
  }
}

function addressOf(server: Server): string {
  const { address, port } = server.address() as AddressInfo;
  const host = address === '0.0.0.0' || address === '::' ? 'localhost' : isIPv6(address) ? `[${address}]` : address;
  return `http://${host}:${port}${HOME}`;
}

export async function serveMedia(options: ServeOptions, terminal: Terminal): Promise<void> {
  const token = readToken(options, terminal);
  const presets = options.presets === undefined ? PRESETS : await readPresets(options.presets);
  const cache = options.cache ?? (terminal.env.MEDUSA_CACHE || undefined);
  const settings = { presets, baseUrl: HOME, authorize: () => true };
  await withLibrary({ ...options, cache }, terminal, settings, async (library) => {
    const site: RequestListener = (request, response) => {
      if (request.url === '/') response.writeHead(302, { location: HOME }).end();
      else library.nodeHandler(request, response);
    };
    const server = await listen(token === undefined ? localOnly(site) : withToken(token, HOME, site), options);
    try {
      await interruptible(async (signal) => {
        const stopped = once(signal, 'abort');
        await terminal.write(`${addressOf(server)}\n`);
        terminal.notice(
          `Open this address in a browser${token ? ', with ?token=… at its end' : ''}. Ctrl-C stops the server.`,
        );
        await stopped;
      });
    } finally {
      server.close().closeAllConnections();
    }
  });
}
