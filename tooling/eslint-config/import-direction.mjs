import { readFileSync } from 'node:fs';

/** The packages that each one stands on. It may import these, and whatever they may import. */
const STANDS_ON = {
  'core-object': [],
  version: ['core-object'],
  'cache-file': ['version'],
  storage: ['core-object'],
  'storage-aggregate': ['storage'],
  'flex-model': ['storage'],
  'active-record': ['flex-model'],
  media: ['active-record', 'cache-file'],
  cli: ['media', 'storage-aggregate'],
};

/** Optional peers, which only the named files may import. */
const OPTIONAL_PEERS = [
  { name: 'cache-file', files: 'src/**/sql*{,/**/*}.ts', peers: ['storage'] },
  { name: 'active-record', files: 'src/**/*cache*{,/**/*}.ts', peers: ['cache-file'] },
];

const reachable = (name) => STANDS_ON[name].flatMap((other) => [other, ...reachable(other)]);

function entryPoints(name) {
  const manifest = JSON.parse(readFileSync(new URL(`../../packages/${name}/package.json`, import.meta.url), 'utf8'));
  return Object.keys(manifest.exports).map((subpath) => `${name}${subpath.slice(1)}`);
}

function restrict(name, files, peers = []) {
  const allowed = [...new Set([...reachable(name), ...peers])];
  const wrongEntry = `^@medusa/(?!(?:${allowed.flatMap(entryPoints).join('|')})$)`;
  const otherFolder = `^(?:\\.\\./)+(?:packages/)?(?:${Object.keys(STANDS_ON).join('|')})/(?:src|dist)(?:/|$)`;
  const message = `@medusa/${name} may import only the public entry points of: ${allowed.join(', ') || 'nothing'}.`;
  // Selectors cover `import()` and `require()`, which no-restricted-imports does not see.
  const loads = [wrongEntry, otherFolder].flatMap((regex) => {
    const literal = `Literal[value=/${regex.replaceAll('/', '\\x2F')}/]`;
    return [`ImportExpression > ${literal}`, `CallExpression[callee.name='require'] > ${literal}`];
  });
  return {
    files: [`packages/${name}/${files}`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [wrongEntry, otherFolder].map((regex) => ({ regex, message })) }],
      'no-restricted-syntax': [
        'error',
        ...loads.map((selector) => ({ selector, message })),
        { selector: 'ExportAllDeclaration', message: 'List each export: whatever is exported is promised.' },
      ],
    },
  };
}

export const importDirection = [
  ...Object.keys(STANDS_ON).map((name) => restrict(name, 'src/**/*.ts')),
  ...OPTIONAL_PEERS.map(({ name, files, peers }) => restrict(name, files, peers)),
];
