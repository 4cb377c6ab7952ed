// Writes the API reference into docs/api, from the declarations that users get.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Application, Converter, ReflectionKind, TSConfigReader } from 'typedoc';
import { entryPoints, publicPackages } from '../scripts/packages.mjs';
import { scratchFolder } from '../scripts/scratch.mjs';
import { root } from '../scripts/workspace.mjs';
import { STRICT_PROJECT } from './support/compiler.mjs';

const entries = publicPackages().flatMap(entryPoints);
const files = entries.map(({ types }) => types);

const tsconfig = join(scratchFolder(), 'tsconfig.json');
writeFileSync(tsconfig, JSON.stringify({ compilerOptions: STRICT_PROJECT, files }));

const typedoc = await Application.bootstrap(
  {
    name: 'Medusa',
    entryPoints: files,
    tsconfig,
    readme: 'none',
    disableSources: true,
    excludeExternals: true,
    validation: { notExported: false, invalidLink: true },
    logLevel: 'Warn',
  },
  [new TSConfigReader()],
);

// Modules are named as they are imported, not after their files.
typedoc.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return;
  const { fileName } = context.getSymbolFromReflection(reflection).declarations[0];
  reflection.name = entries.find(({ types }) => types === join(fileName)).specifier;
});

const project = await typedoc.convert();
if (project) {
  typedoc.validate(project);
  await typedoc.generateDocs(project, join(root, 'docs', 'api'));
}
if (!project || typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) process.exit(1);
console.log(`✔ docs/api/index.html describes ${project.children.length} entry points`);
