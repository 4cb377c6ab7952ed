import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../../scripts/workspace.mjs';

/** The compiler options of a user's project. */
export const STRICT_PROJECT = {
  module: 'nodenext',
  skipLibCheck: true,
  strict: true,
  noEmit: true,
  target: 'es2023',
  lib: ['es2023'],
  moduleDetection: 'force',
  types: ['node'],
  typeRoots: [join(root, 'node_modules', '@types')],
};

export const RESOLUTIONS = {
  nodenext: {},
  bundler: { module: 'esnext', moduleResolution: 'bundler' },
};

/**
 * Compiles `files` as a user's strict project would, and gives the errors as `{ file, line, message }`.
 * With `alsoIn`, the declaration files under that folder are checked too.
 */
export function typeErrors(files, { resolution = 'nodenext', alsoIn } = {}) {
  const json = { ...STRICT_PROJECT, ...RESOLUTIONS[resolution], skipLibCheck: !alsoIn };
  const { options } = ts.convertCompilerOptionsFromJson(json, root);
  const program = ts.createProgram(files, options);
  const inSources = program
    .getSourceFiles()
    .filter(({ fileName }) => files.includes(fileName) || (alsoIn && fileName.startsWith(alsoIn)))
    .flatMap((source) => [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]);
  return [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics(), ...inSources].map(
    ({ file, start, code, messageText }) => ({
      file: file?.fileName ?? files[0],
      line: file ? file.getLineAndCharacterOfPosition(start).line + 1 : 1,
      message: `TS${code}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    }),
  );
}

function transpile(source, fileName, options) {
  const compilerOptions = { target: 'es2023', moduleDetection: 'force', ...options };
  return ts.transpileModule(source, { fileName, compilerOptions }).outputText;
}

/** `fileName` is what stack traces will show. */
export const toEsModule = (source, fileName = 'example.ts') =>
  transpile(source, fileName, { module: 'esnext', inlineSourceMap: true });

/** The same program with `require`. CommonJS has no top-level await, so it becomes an async function. */
export const toCommonJs = (source) =>
  `(async () => {\n${transpile(source, 'example.ts', { module: 'commonjs' })}})();\n`;
