import type { Worker } from '@streamfiddle/worker';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Service } from './services';

/** For an orchestrator's health check: answers 200 while the worker's engine is ready, else 503. */
export async function serveProbe(worker: Worker, host: string, port: number): Promise<Service> {
  const server = createServer((_request, response) => {
    worker.status().then(
      ({ ready }) => response.writeHead(ready ? 200 : 503).end(),
      () => response.writeHead(503).end(),
    );
  });
  await once(server.listen(port, host), 'listening');
  return {
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
