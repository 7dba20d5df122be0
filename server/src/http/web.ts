import { existsSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import compression from 'compression';
import type { App } from './app';
import { notFound } from './refusal';

type WebHandler = (request: IncomingMessage, response: ServerResponse) => void;

const PROTOCOL_HEADER = 'x-streamfiddle-protocol';
const HOST_HEADER = 'x-streamfiddle-host';

async function loadHandler(webBuild: string | undefined): Promise<WebHandler | undefined> {
  if (webBuild === undefined) return undefined;
  const entry = join(webBuild, 'handler.js');
  if (!existsSync(entry)) return undefined;
  // adapter-node assumes HTTPS unless these name headers that say otherwise.
  Object.assign(process.env, { PROTOCOL_HEADER, HOST_HEADER });
  const built = (await import(/* @vite-ignore */ pathToFileURL(entry).href)) as {
    handler: WebHandler;
  };
  // Assets come compressed from the build; this is for the pages, which are rendered each time.
  const compress = compression() as (...call: [...Parameters<WebHandler>, () => void]) => void;
  return (request, response) => compress(request, response, () => built.handler(request, response));
}

/** The handler lists its assets once, and ends the process if a new build has removed one. */
function isRemovedAsset(webBuild: string, url: string): boolean {
  const [path] = /^\/_app\/immutable\/[^?]+/.exec(url) ?? [];
  if (path === undefined) return false;
  // The answer must not tell which files exist outside the build.
  return path.split('/').includes('..') || !existsSync(join(webBuild, 'client', path));
}

/** Gives every path outside the API to the SvelteKit app, if it is built. */
export async function serveWeb(app: App, webBuild: string | undefined): Promise<void> {
  const handler = await loadHandler(webBuild);
  if (!handler && webBuild !== undefined)
    app.log.warn('the web app is not built; serving the API alone');

  app.setNotFoundHandler((request, reply) => {
    const reads = request.method === 'GET' || request.method === 'HEAD';
    if (!handler || !reads || request.url.startsWith('/api/')) throw notFound('route');
    if (isRemovedAsset(webBuild ?? '', request.url)) throw notFound('file');
    reply.hijack();
    request.raw.headers[PROTOCOL_HEADER] = request.protocol;
    request.raw.headers[HOST_HEADER] = request.host;
    // SvelteKit writes the pages' policy, since only it knows their inline scripts.
    reply.raw.removeHeader('content-security-policy');
    if (request.url.startsWith('/embed/')) {
      reply.raw.removeHeader('x-frame-options');
      reply.raw.setHeader('cross-origin-resource-policy', 'cross-origin');
    }
    handler(request.raw, reply.raw);
  });
}
