import { spawnSync } from 'node:child_process';

export const SERVERS = {
  postgres: process.env.MEDUSA_TEST_POSTGRES ?? 'postgres://root@127.0.0.1:5432/test',
  mariadb: process.env.MEDUSA_TEST_MARIADB ?? 'mariadb://root@127.0.0.1:3306/test',
  redis: process.env.MEDUSA_TEST_REDIS ?? 'redis://127.0.0.1:6379',
};

type Server = keyof typeof SERVERS;

const DEFAULT_PORTS = { postgres: '5432', mariadb: '3306', redis: '6379' };

const PROBE = `require('node:net').connect({ host: process.argv[1], port: process.argv[2], timeout: 5000 })
  .on('connect', () => process.exit(0)).on('error', () => process.exit(1)).on('timeout', () => process.exit(1));`;

const listening = new Map<Server, boolean>();

// Jest collects suites synchronously, so the probe runs in a child process.
function isListening(server: Server): boolean {
  if (!listening.has(server)) {
    const { hostname, port } = new URL(SERVERS[server]);
    listening.set(
      server,
      spawnSync(process.execPath, ['-e', PROBE, hostname, port || DEFAULT_PORTS[server]]).status === 0,
    );
  }
  return listening.get(server) === true;
}

/** A suite that needs a server. Without one it is skipped aloud, or fails when `CI` is `true`. */
export function describeWithServer(server: Server, title: string, suite: () => void): void {
  if (isListening(server)) return describe(title, suite);
  const problem = `no ${server} server at ${new URL(SERVERS[server]).host}; set MEDUSA_TEST_${server.toUpperCase()} to its URL`;
  if (process.env.CI === 'true') {
    test(title, () => Promise.reject(new Error(`CI skips no suite: ${problem}`)));
  } else {
    process.stderr.write(`SKIPPED "${title}": ${problem}\n`);
    describe.skip(title, suite);
  }
}
