// Bundles the command, with the server, the worker and their libraries, into dist/.
import { build } from 'esbuild';
import { readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { relative } from 'node:path';

const { resolve } = createRequire(import.meta.url);

/**
 * Packages find their files by resolving their own package.json. An installed Streamfiddle has no
 * workspace links, but it has the checkout's layout, so the specifiers become relative paths.
 */
const relativePackages = {
  name: 'relative-packages',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      loader: 'ts',
      contents: (await readFile(path, 'utf8')).replace(
        /'@streamfiddle\/([\w-]+)\/package\.json'/g,
        (_, name) => `'${relative('dist', resolve(`@streamfiddle/${name}/package.json`))}'`,
      ),
    }));
  },
};

await rm('dist', { recursive: true, force: true });
await build({
  // A thread needs a file of its own, under the name by which the server starts it.
  entryPoints: { main: 'src/main.ts', 'task-thread': '../server/src/threads/answer-tasks.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // The page's server-side code runs in the same process, and Yjs must be loaded only once.
  external: ['yjs'],
  plugins: [relativePackages],
  // Libraries written as CommonJS expect these.
  banner: {
    js: [
      "import { createRequire as bundleRequire } from 'node:module';",
      'const require = bundleRequire(import.meta.url), __dirname = import.meta.dirname;',
    ].join('\n'),
  },
  logLevel: 'warning',
});
