import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const LATE_MS = 150;

/** What becomes of the request that springs a trap. Its sender never hears an answer. */
export const FATES = {
  dropped: async () => {},
  torn: async (server, request) => server.write(request.subarray(0, request.length >> 1)),
  delivered: async (server, request) => {
    server.write(request);
    await sleep(LATE_MS);
  },
  // The client has already moved on when the server acts.
  late: async (server, request) => {
    await sleep(LATE_MS);
    server.write(request);
  },
};

/** Stands between one worker and one server, on loopback. */
export async function startProxy({ host, port }) {
  const links = new Set();
  let refusing = false;
  let trap;

  const hangUp = (client, reset) => (reset && !client.destroyed ? client.resetAndDestroy() : client.destroy());

  const listener = createServer({ noDelay: true }, (client) => {
    client.on('error', () => {});
    if (refusing) return hangUp(client, true);
    const server = connect({ host, port, noDelay: true }).on('error', () => {});
    const link = { client, server };
    links.add(link);
    server.pipe(client);
    server.on('close', () => client.end());
    client.on('close', () => links.delete(link) && server.end().resume());
    client.on('data', (request) => {
      const text = trap && request.toString('latin1');
      if (trap?.after?.test(text)) link.primedFor = trap;
      const springs = trap?.at.test(text) && (!trap.after || link.primedFor === trap);
      if (!springs) return void server.write(request);
      const { fate, reset, sprung } = trap;
      trap = undefined;
      links.delete(link);
      sprung();
      server.unpipe(client).resume();
      hangUp(client, reset);
      void FATES[fate](server, request).then(() => server.end());
    });
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');

  function cutAll(reset) {
    for (const { client, server } of links) {
      hangUp(client, reset);
      server.destroy();
    }
  }

  return {
    port: listener.address().port,
    get connections() {
      return links.size;
    },
    /** Cuts every connection, and refuses new ones for `ms`. */
    async cut({ reset, ms }) {
      cutAll(reset);
      refusing = true;
      if (ms > 0) await sleep(ms);
      refusing = false;
    },
    /** Cuts the connection that next sends a match of `at` (with `after`, once it has sent that). Calls `sprung` first. */
    setTrap(next) {
      trap = next;
    },
    async stop() {
      cutAll(false);
      await once(listener.close(), 'close');
    },
  };
}
