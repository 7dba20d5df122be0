import { sveltekit } from '@sveltejs/kit/vite';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin, type Rolldown } from 'vite';

const target = process.env.STREAMFIDDLE_SERVER ?? 'http://127.0.0.1:3000';

/** One chunk for these files and all that they import, less what an earlier one holds. */
function chunk(name: string, ...files: string[]): Rolldown.CodeSplittingGroup {
  const paths = files.map((file) => fileURLToPath(new URL(`src/${file}`, import.meta.url)));
  return { name, test: (id) => paths.includes(id) };
}

// The first load would otherwise be dozens of files, and a round trip for every six of them.
const groups = [
  chunk('page', 'routes/+layout.svelte', 'routes/+error.svelte', 'routes/+page.svelte'),
  chunk('editor', 'lib/editor/create-editor.ts'),
];

/**
 * SvelteKit sends with a page the styles of all that its server code could import. A component
 * behind `import()` is only ever shown in the browser, so the server is given an empty one.
 */
function lazyPartsInBrowserOnly(): Plugin {
  const absent = '\0lazy-part';
  return {
    name: 'lazy-parts-in-browser-only',
    apply: 'build',
    enforce: 'pre',
    applyToEnvironment: ({ name }) => name === 'ssr',
    resolveId: (id, _importer, { kind }) =>
      kind === 'dynamic-import' && id.endsWith('.svelte') ? absent : null,
    load: (id) => (id === absent ? 'export default null' : null),
  };
}

export default defineConfig({
  plugins: [sveltekit(), lazyPartsInBrowserOnly()],
  build: { rolldownOptions: { output: { codeSplitting: { groups } } } },
  // Our own packages are TypeScript source, which Node cannot import at run time.
  ssr: { noExternal: [/^@streamfiddle\//] },
  server: {
    host: '127.0.0.1',
    port: Number(process.env.PORT ?? 5173),
    strictPort: true,
    // The Host header is kept, so the server's check of Origin sees one site.
    proxy: {
      '/api': { target },
      '/socket.io': { target, ws: true },
      '/yjs': { target, ws: true },
    },
  },
});
