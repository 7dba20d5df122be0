import type { Database } from '@streamfiddle/db/postgres';
import type { Channels, Redis } from '@streamfiddle/db/redis';
import type { ServerConfig } from './config';
import type { App } from './http/app';
import type { Sockets } from './http/sockets';

export interface Services {
  config: ServerConfig;
  db: Database;
  redis: Redis;
  channels: Channels;
  sockets: Sockets;
}

/** Wires each feature to what it needs. `onClose` hooks run in reverse order. */
export async function addFeatures(app: App, services: Services): Promise<void> {}
