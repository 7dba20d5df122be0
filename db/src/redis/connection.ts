import { Redis } from 'ioredis';
import { createChannels, type Channels } from './channels';

export interface RedisConnection {
  /** For commands that do not block. */
  readonly redis: Redis;
  readonly channels: Channels;
  close(): Promise<void>;
}

const RECONNECT_MS = 250;
/** A command waits this many reconnection attempts, which outlasts a restart of Redis. */
const RETRIES_PER_COMMAND = 40;

/** Rejects if Redis cannot be reached now; later outages go to `onError` and heal by themselves. */
export async function connectRedis(
  url: string,
  onError: (error: Error) => void,
): Promise<RedisConnection> {
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: RETRIES_PER_COMMAND,
    retryStrategy: () => RECONNECT_MS,
  });
  const subscriber = redis.duplicate({ autoResubscribe: false });
  const clients = [redis, subscriber];
  let outage: Error | undefined;
  for (const client of clients) {
    client.on('ready', () => (outage = undefined));
    client.on('error', (error: Error) => {
      if (!outage) onError(error);
      outage ??= error;
    });
  }

  try {
    await Promise.all(clients.map((client) => client.connect()));
  } catch (error) {
    for (const client of clients) client.disconnect();
    throw outage ?? error;
  }

  return {
    redis,
    channels: createChannels(redis, subscriber, onError),
    async close() {
      subscriber.disconnect();
      if (redis.status === 'ready') await redis.quit().catch(onError);
      redis.disconnect();
    },
  };
}
