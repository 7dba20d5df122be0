import { until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ownExecutor, PATIENT } from './executor.fixture';
import { ENDLESS, expectToWork, NOISE } from './faults.fixture';

let executor;
const start = (request) => executor.start(request);
const enginePid = () => executor.enginePid();

beforeAll(async () => {
  executor = ownExecutor({
    limits: { engineHangSeconds: 10, stopSeconds: 6, planningSeconds: 12 },
  });
  await enginePid();
});

afterAll(() => executor.close());

test('endless planning fails with its cause, and the next run works', async () => {
  const { error } = await start({ query: "SELECT REGEXP(REPEAT('a', 80), '^(.*a){40}!')" }).outcome;
  expect(error).toMatchObject({
    code: 'RUNTIME_ERROR',
    message: expect.stringContaining('planning'),
  });
  await expectToWork(executor);
});

test('a job that cannot be stopped costs the engine, and the other run starts again', async () => {
  const neighbour = start(ENDLESS);
  await neighbour.hasRows();
  const stuck = start({
    schema: NOISE(),
    query: "SELECT REGEXP(REPEAT('a', 80) || s, '^(.*a){40}!') FROM noise",
  });
  await until(() => stuck.state.jobs[0]?.progress?.operators[1].rowsIn > 0, PATIENT);
  stuck.stop('time');
  expect(await stuck.outcome).toMatchObject({ status: 'stopped', stopReason: 'time' });
  await until(() => neighbour.state.notices[0]?.message.includes('started again'));
  await neighbour.hasRows();
  neighbour.stop('user');
  await neighbour.outcome;
  await expectToWork(executor);
});

test('a frozen engine is replaced', async () => {
  const pid = await enginePid();
  process.kill(pid, 'SIGSTOP');
  await expectToWork(executor);
  expect(await enginePid()).not.toBe(pid);
});
