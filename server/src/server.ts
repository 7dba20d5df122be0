import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { connectPostgres } from '@streamfiddle/db/postgres';
import { connectRedis } from '@streamfiddle/db/redis';
import type { ServerConfig } from './config';
import { addFeatures } from './features';
import { createApp, type App } from './http/app';
import { serveOpenApi } from './http/openapi';
import { isFromThisMachine } from './http/origin';
import { createSockets } from './http/sockets';
import { serveWeb } from './http/web';

export interface Server {
  /** Where this machine reaches it. */
  readonly url: string;
  readonly port: number;
  close(): Promise<void>;
}

function localUrl({ address, family, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://127.0.0.1:${port}`;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}

/** Ahead of every other listener, so that it is known before the request has any effect. */
function watchForStrangers({ server }: App, { onStranger }: ServerConfig): void {
  if (!onStranger) return;
  const watch = (request: IncomingMessage): void => {
    if (!isFromThisMachine(request)) onStranger();
  };
  server.prependListener('request', watch).prependListener('upgrade', watch);
}

/** Migrates, and resolves once it is listening. It needs no worker to start. */
export async function startServer(config: ServerConfig): Promise<Server> {
  const opened: { close(): PromiseLike<unknown> }[] = [];
  async function close(): Promise<void> {
    for (const part of opened.splice(0).reverse()) await part.close();
  }

  try {
    const postgres = await connectPostgres(config.databaseUrl);
    opened.push(postgres);
    const redis = await connectRedis(config.redisUrl, (err) =>
      config.logger.warn({ err }, 'Redis failed'),
    );
    opened.push(redis);
    const app = await createApp(config);
    opened.push(app);

    await serveOpenApi(app);
    await addFeatures(app, {
      config,
      db: postgres.db,
      redis: redis.redis,
      channels: redis.channels,
      sockets: createSockets(app, config),
    });
    await serveWeb(app, config.webBuild);
    watchForStrangers(app, config);
    await app.listen({ host: config.host, port: config.port });

    const address = app.server.address() as AddressInfo;
    return { url: localUrl(address), port: address.port, close };
  } catch (error) {
    await close();
    throw error;
  }
}
