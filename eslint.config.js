import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The packages that each package's source may import. Imports point one way. */
const MAY_IMPORT = {
  core: [],
  examples: ['core'],
  course: ['core'],
  db: ['core'],
  'flink-pool': ['core'],
  web: ['core', 'examples', 'course'],
  server: ['core', 'examples', 'course', 'db'],
  worker: ['core', 'db', 'flink-pool'],
  cli: ['core', 'course', 'server', 'worker'],
};

const TESTS = ['**/*.test.ts', '**/*.spec.ts', '**/*.fixture.ts'];

function importRule([name, allowed]) {
  const patterns = [
    {
      regex: `^@streamfiddle/(?!(${[name, ...allowed].join('|')})(/|$))`,
      message: `${name} may import ${allowed.join(', ') || 'no other package'}.`,
    },
    {
      regex: `^(\\.\\./)+(${Object.keys(MAY_IMPORT).join('|')})/src(/|$)`,
      message: 'Import another package by its name.',
    },
  ];
  if (name === 'core') {
    patterns.push({ regex: '^node:', message: 'core has no I/O and runs in the browser too.' });
  }
  return {
    files: [`${name}/src/**`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  globalIgnores([
    '**/{dist,build,target,test-results,playwright-report}/',
    '**/{.svelte-kit,.turbo,.streamfiddle}/',
  ]),
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  svelte.configs.recommended,
  {
    languageOptions: {
      globals: globals.node,
      parserOptions: { projectService: true, extraFileExtensions: ['.svelte'] },
    },
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unnecessary-condition': [
        'error',
        { allowConstantLoopConditions: 'only-allowed-literals' },
      ],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['**/*.ts', '**/*.svelte'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['web/**'],
    languageOptions: { globals: globals.browser },
    // The app is always served from the root, so its links need no base path.
    rules: { 'svelte/no-navigation-without-resolve': 'off' },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  // Components get their type checks from svelte-check, which is far quicker at it.
  {
    files: ['**/*.{js,mjs}', '**/*.config.ts', '**/*.svelte', 'e2e/**', ...TESTS],
    extends: [ts.configs.disableTypeChecked],
  },
  { files: ['**/*.svelte'], rules: { 'no-undef': 'off' } },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  // Playwright reads a fixture's dependencies from its first parameter's pattern.
  { files: ['e2e/fixtures.ts'], rules: { 'no-empty-pattern': 'off' } },
  Object.entries(MAY_IMPORT).map(importRule),
);
