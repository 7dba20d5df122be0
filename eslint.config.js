import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

const LIBRARIES = ['core', 'sql', 'table-data', 'document', 'insight', 'teaching', 'test-files'];

/** The packages that each folder's source may import. Each names only those above it. */
const MAY_IMPORT = {
  'packages/core': [],
  'packages/sql': ['core'],
  'packages/table-data': ['core', 'sql'],
  'packages/document': ['core', 'table-data'],
  'packages/insight': ['core', 'sql', 'table-data'],
  'packages/teaching': ['core', 'sql', 'table-data'],
  'packages/test-files': ['core', 'sql', 'table-data'],
  'content/examples': ['core'],
  'content/course': ['core', 'teaching'],
  'flink-pool': ['core'],
  'packages/runner': ['core', 'sql', 'table-data', 'insight', 'flink-pool'],
  db: ['core', 'table-data', 'teaching'],
  web: [...LIBRARIES, 'examples'],
  server: [...LIBRARIES, 'examples', 'course', 'db'],
  worker: ['core', 'sql', 'table-data', 'db', 'runner'],
  cli: [...LIBRARIES, 'course', 'flink-pool', 'runner', 'server', 'worker'],
};

const packageName = (folder) => folder.split('/').at(-1);

// That order is what rules out a cycle between packages. Oxlint finds those between files.
const above = new Set();
for (const [folder, allowed] of Object.entries(MAY_IMPORT)) {
  const later = allowed.find((name) => !above.has(name));
  if (later) throw new Error(`${folder} may not import ${later}, which is not above it.`);
  above.add(packageName(folder));
}

/** A test may be left out only where the system cannot run it. */
const SKIPPING = [
  'MemberExpression[object.name=/^(test|it|describe|suite)$/][property.name=/^(skip|skipIf|todo|fixme|only)$/]',
  "CallExpression[callee.property.name='runIf']:not([arguments.0.left.property.name='platform'])",
].map((selector) => ({ selector, message: 'A test that lacks something must fail, not skip.' }));

const TESTS = ['**/*.test.ts', '**/*.spec.ts', '**/*.fixture.ts'];

const OLD_RECORDINGS = {
  regex: '/release-0\\.1\\.0(/|$)',
  message: "Only the log's reader converts what 0.1.0 recorded.",
};

function importRule(folder, { files = `${folder}/src/**`, forbidden = [OLD_RECORDINGS] } = {}) {
  const [name, allowed] = [packageName(folder), MAY_IMPORT[folder]];
  const patterns = [
    ...forbidden,
    {
      regex: `^@streamfiddle/(?!(${[name, ...allowed].join('|')})(/|$))`,
      message: `${name} may import ${allowed.join(', ') || 'no other package'}.`,
    },
    {
      regex: '^(\\.\\./)+([\\w-]+/)+src(/|$)',
      message: 'Import another package by its name.',
    },
  ];
  if (LIBRARIES.includes(name)) {
    patterns.push({ regex: '^node:', message: `${name} has no I/O and runs in the browser too.` });
  }
  return {
    files: [files],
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
  // The rules that need types are in .oxlintrc.json: Oxlint runs them many times faster.
  ts.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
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
  { files: ['**/*.svelte'], rules: { 'no-undef': 'off' } },
  {
    files: TESTS,
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'off',
      'no-restricted-syntax': ['error', ...SKIPPING],
    },
  },
  // Playwright reads a fixture's dependencies from its first parameter's pattern.
  { files: ['tools/e2e/fixtures.ts'], rules: { 'no-empty-pattern': 'off' } },
  Object.keys(MAY_IMPORT).map((folder) => importRule(folder)),
  importRule('server', { files: 'server/src/runs/run-reader.ts', forbidden: [] }),
);
