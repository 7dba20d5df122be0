import { svelte } from '@sveltejs/vite-plugin-svelte';
import { fileURLToPath } from 'node:url';
import { defaultExclude, defineConfig } from 'vitest/config';

const exclude = [...defaultExclude, '**/{dist,build,target,.svelte-kit,.streamfiddle}/**'];

export default defineConfig({
  // For the web app's state classes, which are written with runes.
  plugins: [svelte({ configFile: false })],
  resolve: { alias: { $lib: fileURLToPath(new URL('web/src/lib', import.meta.url)) } },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['**/*.test.ts'],
          exclude: [...exclude, '**/*.{stack,slow}.test.ts'],
          pool: 'threads',
          // Nothing is mocked and modules hold no state, so files can share what is loaded.
          isolate: false,
          testTimeout: 30_000,
        },
      },
      ...['stack', 'slow'].map((name, index) => ({
        extends: true as const,
        test: {
          name,
          include: [`**/*.${name}.test.ts`],
          exclude,
          globalSetup: 'tools/testing/src/global-setup.ts',
          isolate: false,
          testTimeout: 120_000,
          hookTimeout: 120_000,
          sequence: { groupOrder: index + 1 },
        },
      })),
    ],
  },
});
