import { descendantsOf, spawnStack } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ALL_IDS, column, openLiveRoom, range } from './live-room.fixture';

const PATIENT = { timeoutMs: 100_000 };
let stack;

beforeAll(async () => {
  stack = await spawnStack();
});
afterAll(() => stack.close());

test.each(['java', 'redis-server', 'postgres'])(
  'a rule misses and repeats nothing when %s is killed mid-stream',
  async (program) => {
    const room = await openLiveRoom({ example: 'fraud-rules' }, stack.url);
    await room.call('put', '/stream', { eventsPerSecond: 200 });
    const all = await room.watch(await room.add(ALL_IDS));
    await all.until(() => column(all).length > 100, PATIENT);

    const victim = descendantsOf(stack.pid).find(({ name }) => name.endsWith(program));
    process.kill(victim.pid, 'SIGKILL');
    const seen = column(all).length;
    await all.until(() => column(all).length > seen + 1000, PATIENT);

    const last = await room.flow(100);
    await all.until(() => column(all).length >= last, PATIENT);
    expect(column(all)).toEqual(range(1, last));
  },
);
