import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['**/dist', 'docs/api', 'test/cases', '.venv', '.data']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'smart'],
      'prefer-const': ['error', { destructuring: 'all' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_([A-Z]|$)', ignoreRestSiblings: true },
      ],
    },
  },
  {
    // The package must run under a strict content security policy.
    files: ['src/**'],
    rules: { 'no-eval': 'error', 'no-implied-eval': 'error', 'no-new-func': 'error', 'no-console': 'error' },
  },
  {
    files: ['src/**'],
    ignores: ['src/cli/**', 'src/connect/thread/**', 'src/errors/realms.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'BinaryExpression[operator="instanceof"][right.name=/^(Error|RangeError|ArrayBuffer|URL)$/]',
          message: "Under Jest, Node's own values fail this test. Ask errors/realms.ts.",
        },
      ],
    },
  },
  // AssemblyScript has 64-bit integers.
  { files: ['src/kernels/assembly/**'], rules: { 'no-loss-of-precision': 'off' } },
  // The build for Node is CommonJS, so these can load a package on first use.
  { files: ['src/{platform,cli}/**', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['src/platform/platform.ts', 'src/platform/browser/**'], rules: { 'no-console': 'off' } },
  {
    files: ['test/package/project/jest/*.js'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  { files: ['docs/examples/browser/**', 'test/browser/**'], languageOptions: { globals: globals.browser } },
);
