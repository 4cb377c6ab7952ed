import { connect, createServer } from 'node:net';

/** A TCP relay in front of a test database, whose connections can be cut. */
export async function startProxy(databaseUrl) {
  const url = new URL(databaseUrl);
  const upstream = {
    host: url.hostname,
    port: Number(url.port || (url.protocol.startsWith('postgres') ? 5432 : 3306)),
  };
  const sockets = new Set();
  const server = createServer((client) => {
    const database = connect(upstream);
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      sockets.add(from);
      from
        .setNoDelay()
        .on('error', () => to.destroy())
        .on('close', () => (sockets.delete(from), to.destroy()))
        .pipe(to);
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  url.host = `127.0.0.1:${server.address().port}`;
  const cut = () => sockets.forEach((socket) => socket.destroy());
  return { url: url.href, cut, close: () => new Promise((resolve) => (cut(), server.close(resolve))) };
}
