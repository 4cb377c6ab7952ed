import { join } from 'node:path';
import { publicPackages } from './packages.mjs';
import { pnpm, root } from './workspace.mjs';

/**
 * Packs the built packages into `destination`, and gives each one's file by its name. It takes pnpm to do this:
 * `npm pack` would leave the `workspace:` ranges in, and the licence out.
 */
export function pack(destination, workspace = root) {
  const args = ['--recursive', '--filter=./packages/*', 'pack', '--pack-destination', destination];
  pnpm(args, { cwd: workspace, stdio: ['ignore', 'ignore', 2] });
  return Object.fromEntries(
    publicPackages(workspace).map(({ id, name, manifest }) => [
      name,
      join(destination, `medusa-${id}-${manifest.version}.tgz`),
    ]),
  );
}
