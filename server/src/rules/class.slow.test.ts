import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { examples } from '@streamfiddle/examples';
import { apiClient, spawnStack, until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ALL_IDS, openLiveRoom } from './live-room.fixture';

const PATIENT = { timeoutMs: 240_000 };
let stack;

beforeAll(async () => {
  stack = await spawnStack();
});
afterAll(() => stack.close());

test('thirty people each run every fraud preset on one worker, and the next rule is told its place', async () => {
  const [, ...presets] = examples.find(({ id }) => id === 'fraud-rules').live.presets;
  const rooms = [];
  const allRules = async () => (await Promise.all(rooms.map((room) => room.rules()))).flat();
  while (rooms.length < 30) {
    const room = await openLiveRoom({ example: 'fraud-rules' }, stack.url);
    for (const { sql } of presets) await room.add(sql);
    rooms.push(room);
    await allRules();
  }
  await until(async () => (await allRules()).every(({ count }) => count > 0), PATIENT);
  const rules = await allRules();
  expect(rules.filter(({ status, doubts }) => status !== 'running' || doubts.length)).toEqual([]);
  expect(rules).toHaveLength(DEFAULT_LIMITS.rulesPerWorker);
  const run = await apiClient(stack.url).runFiddle({ query: 'SELECT 1' });
  expect(run.status).toBe('finished');

  const [room] = rooms;
  await room.add(ALL_IDS);
  await until(async () => (await allRules()).some(({ place }) => place === 1));
  await room.remove((await room.rules())[0]);
  await until(async () => (await room.rules()).at(-1).count > 0);
}, 480_000);
