// Publishes each package whose version the registry does not have yet. See docs/releasing.md.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publicPackages } from './packages.mjs';
import { ensureBuilt, pnpm } from './workspace.mjs';

const { GITHUB_SERVER_URL, GITHUB_REPOSITORY } = process.env;
if (!GITHUB_SERVER_URL || !GITHUB_REPOSITORY) {
  console.error('Releases are published by the Release workflow. To try one here, run: npm run release:rehearse');
  process.exit(1);
}

const unversioned = publicPackages().find(({ manifest }) => manifest.version === '0.0.0');
if (unversioned) {
  console.error(`${unversioned.name} has no version yet. Add a changeset for it with: npm run changeset`);
  process.exit(1);
}

// npm accepts provenance only from the repository that the package names.
const url = `git+${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}.git`;
for (const { id, folder, manifest } of publicPackages()) {
  const repository = { type: 'git', url, directory: `packages/${id}` };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify({ ...manifest, repository }, null, 2)}\n`);
}

ensureBuilt();
pnpm(['exec', 'changeset', 'publish']);
