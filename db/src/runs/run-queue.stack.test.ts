import { deferred } from '@streamfiddle/core/async';
import { isolatedStores } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { connectRedis } from '../redis';
import { consumeRunQueue, createRunQueue } from './run-queue';

test('a consumer closes though Redis goes away while it waits for a ticket to be done', async () => {
  const stores = await isolatedStores();
  const connection = await connectRedis(stores.redisUrl, () => undefined);
  const queue = createRunQueue(connection.redis, 'runs');
  const [taken, done] = [deferred(), deferred()];
  const consumer = consumeRunQueue({
    redisUrl: stores.redisUrl,
    name: 'runs',
    concurrency: 1,
    take(runId) {
      taken.resolve(runId);
      return done.promise;
    },
    onError: () => undefined,
  });
  await consumer.setTaking(true);
  await queue.add('a');
  await taken.promise;
  await queue.close();
  await connection.close();

  const closed = consumer.close();
  await stores.close();
  done.resolve();
  await expect(closed).resolves.toBeUndefined();
}, 20_000);
