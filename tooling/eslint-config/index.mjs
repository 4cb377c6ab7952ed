import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importDirection } from './import-direction.mjs';

export default typescript.config(
  { ignores: ['**/dist/', '**/.turbo/', '**/coverage/', 'docs/api/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.{js,cjs}'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  { files: ['**/test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['packages/*/src/**/*.ts', 'packages/*/web/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    // An async function with no await is how a method promises to reject instead of throwing.
    rules: { '@typescript-eslint/require-await': 'off' },
  },
  importDirection,
);
