import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const preact = dirname(createRequire(import.meta.url).resolve('preact/package.json'));

await build({
  absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
  entryPoints: ['main.tsx', 'styles/index.css', 'icon.svg'].map((path) => ({ in: path, out: 'manager' })),
  outdir: '../dist/web',
  loader: { '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome111', 'firefox115', 'safari16.4'],
  footer: { js: `/*! Includes Preact.\n\n${readFileSync(join(preact, 'LICENSE'), 'utf8')}*/` },
  logLevel: 'warning',
});
