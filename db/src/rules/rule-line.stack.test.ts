import { isolatedStores, until } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';
import { connectRedis } from '../redis';
import { createOpenRuns, createRunClaims } from '../runs';
import { createLiveStreams } from './live-streams';
import { createRuleRuns } from './rule-runs';

test('rules that wait for a worker know their places, which move up as others start or go', async () => {
  const stores = await isolatedStores();
  const { redis, close } = await connectRedis(stores.redisUrl, () => undefined);
  onTestFinished(() => close().then(() => stores.close()));
  const ruleRuns = createRuleRuns(redis);
  const stream = { epoch: 'e', source: {}, length: null, checked: '', eventsPerSecond: 1 };
  await createLiveStreams(redis, 60).create('room', { ...stream, running: false });
  const ids = ['d', 'c', 'b', 'a'];
  for (const id of ids) await ruleRuns.create({ id }, {}, { roomId: 'room', firstEvent: 1 });
  const places = () => Promise.all(ids.map(async (id) => (await ruleRuns.progress(id)).place));

  await until(async () => (await places()).at(-1));
  expect(await places()).toEqual([1, 2, 3, 4]);
  await createRunClaims(redis, 'worker').claim('d', '2');
  await createOpenRuns(redis).stop('b', 'user');
  expect(await places()).toEqual([null, 1, null, 2]);

  await ruleRuns.release('d', 'worker', 0);
  await ruleRuns.tend(60);
  await until(async () => (await places())[0]);
  expect(await places()).toEqual([3, 1, null, 2]);
});
