import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runServer } from 'verdaccio';
import { scratchFolder } from '../../scripts/scratch.mjs';

/**
 * An environment in which npm and pnpm can reach `url` alone. It is built from nothing, so it has none of the user's
 * registries or tokens, and a request for any other host goes to `url` as its proxy, which passes nothing on.
 */
function confinedTo(url) {
  const home = scratchFolder();
  const settings = [
    `registry=${url}`,
    `@medusa:registry=${url}`,
    `${url.replace('http:', '')}:_authToken=anonymous`,
    `proxy=${url}`,
    `https-proxy=${url}`,
    'noproxy=127.0.0.1',
    'update-notifier=false',
  ];
  writeFileSync(join(home, '.npmrc'), settings.join('\n'));
  return {
    PATH: process.env.PATH,
    HOME: home,
    CI: 'true',
    npm_config_registry: url,
    npm_config_userconfig: join(home, '.npmrc'),
    npm_config_globalconfig: join(home, 'no-global-settings'),
  };
}

/** Starts an empty Verdaccio on loopback, with no uplink. `env` is the only environment to publish in. */
export async function startRegistry() {
  const folder = scratchFolder();
  const server = await runServer({
    self_path: folder,
    storage: join(folder, 'storage'),
    uplinks: {},
    packages: { '@medusa/*': { access: '$all', publish: '$all' } },
    // On a busy machine, closing idle connections races with npm reusing them.
    server: { keepAliveTimeout: 600 },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  });
  const requests = [];
  server.prependListener('request', ({ method, url }) => requests.push(`${method} ${url}`));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  return {
    url,
    requests,
    env: confinedTo(url),
    /** The published versions of a package, oldest first. */
    async versions(name) {
      const response = await fetch(url + name, { headers: { connection: 'close' } });
      if (response.status === 404) return [];
      return Object.keys((await response.json()).versions);
    },
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** `publishConfig` outranks the environment, so a package that names a registry there is not published at all. */
export function refuseOwnRegistries(packages) {
  for (const { name, manifest } of packages) {
    const setting = Object.keys(manifest.publishConfig ?? {}).find((key) => key !== 'access');
    if (setting) throw new Error(`${name} sets publishConfig.${setting}. Only "access" may be set there.`);
  }
}
