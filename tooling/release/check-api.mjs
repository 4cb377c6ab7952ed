// Compares the API of the given packages, or of all, with the reports in packages/*/api. `--update` rewrites them.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { selectPackages } from '../scripts/packages.mjs';
import { differences, generateReports } from './api/reports.mjs';

const { values, positionals } = parseArgs({ options: { update: { type: 'boolean' } }, allowPositionals: true });

for (const built of selectPackages(positionals)) {
  const generated = generateReports(built);
  const changes = await differences(built, generated);
  if (!changes) {
    console.log(`✔ ${built.name} matches its API report`);
  } else if (values.update) {
    rmSync(join(built.folder, 'api'), { recursive: true, force: true });
    cpSync(generated, join(built.folder, 'api'), { recursive: true });
    console.log(`✔ ${built.name} has a new API report`);
  } else {
    console.log(`✖ ${built.name} differs from its API report. If that is meant, run: npm run api:update\n${changes}`);
    process.exitCode = 1;
  }
}
