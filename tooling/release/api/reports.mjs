import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { entryPoints } from '../../scripts/packages.mjs';
import { scratchFolder } from '../../scripts/scratch.mjs';
import { STRICT_PROJECT } from '../support/compiler.mjs';
import { attempt } from '../support/processes.mjs';

const SILENT = { default: { logLevel: 'none' } };

function configure({ folder }, entry, files, destination) {
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry.types,
      compiler: { overrideTsconfig: { compilerOptions: STRICT_PROJECT, files } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: entry.id,
        reportFolder: destination,
        reportTempFolder: scratchFolder(),
        // A type that is not exported is promised all the same when an export mentions it.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: SILENT,
        tsdocMessageReporting: SILENT,
      },
    },
  });
}

/** Writes the report of each entry point of a built package into a new folder, and gives that folder. */
export function generateReports(built) {
  const destination = scratchFolder();
  const entries = entryPoints(built);
  const files = entries.map(({ types }) => types);
  const configs = entries.map((entry) => configure(built, entry, files, destination));
  const compilerState = CompilerState.create(configs[0]);
  const messageCallback = (message) => (message.handled = message.logLevel !== 'error');
  for (const config of configs) {
    const { succeeded } = Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
    if (!succeeded) throw new Error(`The API in ${config.mainEntryPointFilePath} cannot be read.`);
  }
  return destination;
}

/** How the checked-in reports of a package differ from `generated`, as a diff. Empty when they agree. */
export async function differences({ folder }, generated) {
  const recorded = join(folder, 'api');
  if (!existsSync(recorded)) return `Missing: ${readdirSync(generated).join(', ')}`;
  const args = ['diff', '--no-index', '--ignore-cr-at-eol', '--exit-code', recorded, generated];
  const { code, stdout, stderr } = await attempt('git', args);
  return code === 0 ? '' : `${stdout}${stderr}` || `git diff failed (${code})`;
}
