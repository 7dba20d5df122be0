import { sveltekit } from '@sveltejs/kit/vite';
import { defineConfig } from 'vite';

const target = process.env.STREAMFIDDLE_SERVER ?? 'http://127.0.0.1:3000';

export default defineConfig({
  plugins: [sveltekit()],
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
