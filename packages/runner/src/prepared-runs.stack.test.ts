import { examples } from '@streamfiddle/examples';
import { until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ownExecutor, PATIENT } from './executor.fixture';

const executor = ownExecutor({ limits: { preparedRunsPerWorker: 2 } });
beforeAll(() => executor.enginePid());
afterAll(() => executor.close());

const numbers = (query, more = {}) => ({
  schema: 'CREATE TABLE t (n INT)',
  data: { t: 'n\n1\n2' },
  query,
  ...more,
});

/** A prepared run has events at once, before Flink could have been asked anything. */
async function run(request) {
  const started = executor.start(request);
  const wasPrepared = started.events.length > 0;
  const { status, repeatable } = await started.outcome;
  const { results, trace, notices, error } = started.state;
  const changelogs = results.map(({ changelog }) => changelog);
  return { wasPrepared, status, repeatable, changelogs, steps: trace?.steps, notices, error };
}

test.each(['first-window', 'missing-revenue', 'outer-join', 'tumble'])(
  'the example %s gives the same when it was prepared',
  async (id) => {
    const request = {
      ...examples.find((example) => example.id === id),
      trace: true,
      keepOpen: false,
    };
    const usual = await run(request);
    expect(await executor.prepare(request)).toBe(true);
    expect((await executor.status()).runningJobs).toBe(0);
    expect(await run(request)).toEqual({ ...usual, wasPrepared: true });
    expect(usual).toMatchObject({ wasPrepared: false, status: 'finished' });
  },
);

test('it serves one run, and only of exactly that request', async () => {
  const request = numbers('SELECT n FROM t');
  await executor.prepare(request);
  const others = [{ data: { t: 'n\n3' } }, { mode: 'batch' }, { trace: true }];
  for (const other of others) expect((await run({ ...request, ...other })).wasPrepared).toBe(false);
  expect((await run({ ...request, fresh: true })).wasPrepared).toBe(true);
  expect((await run(request)).wasPrepared).toBe(false);
});

test('each person has one, and the oldest makes room', async () => {
  const [first, second, third, fourth] = [1, 2, 3, 4].map((n) => numbers(`SELECT n + ${n} FROM t`));
  await executor.prepare(first, 'ann');
  await executor.prepare(second, 'bob');
  await executor.prepare(third, 'bob');
  expect((await run(second)).wasPrepared).toBe(false);
  await executor.prepare(fourth, 'cy');
  const served = [await run(first), await run(third), await run(fourth)];
  expect(served.map(({ wasPrepared }) => wasPrepared)).toEqual([false, true, true]);
});

test.each([
  ['fails', numbers('SELECT m FROM t')],
  ['has no job', numbers('SHOW TABLES')],
  ['would fix the time too early', numbers('SELECT CURRENT_TIMESTAMP FROM t', { mode: 'batch' })],
])('a script that %s is not held', async (_why, request) => {
  expect(await executor.prepare(request)).toBe(false);
});

test('time starts at the release', async () => {
  const request = numbers('SELECT CAST(UNIX_TIMESTAMP() AS BIGINT) FROM t');
  expect(await executor.prepare(request)).toBe(true);
  const second = () => Math.floor(Date.now() / 1000);
  const preparedIn = second();
  await until(() => second() > preparedIn);
  const { wasPrepared, changelogs } = await run(request);
  expect(wasPrepared).toBe(true);
  expect(Number(changelogs[0][0].values[0])).toBeGreaterThan(preparedIn);
});

test('a released run counts, takes events and stops like any other', async () => {
  const request = numbers('SELECT SUM(n) FROM t', { keepOpen: true, trace: true });
  expect(await executor.prepare(request)).toBe(true);
  const open = executor.start(request);
  await open.send({ table: 't', values: [4] });
  expect(open.state.results[0].changelog.at(-1).values).toEqual(['7']);
  await until(async () => (await executor.status()).runningJobs === 1, PATIENT);
  expect((await open.stop()).stopReason).toBe('user');
  await until(async () => (await executor.status()).runningJobs === 0, PATIENT);
});
