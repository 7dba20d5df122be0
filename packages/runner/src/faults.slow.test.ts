import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ownExecutor } from './executor.fixture';
import { ENDLESS, expectToWork, NOISE } from './faults.fixture';

let executor;
const start = (request) => executor.start(request);
const enginePid = () => executor.enginePid();

beforeAll(async () => {
  executor = ownExecutor({ heapMegabytes: 400 });
  await enginePid();
});

afterAll(() => executor.close());

test.runIf(process.platform === 'linux')(
  "the engine has none of the worker's environment",
  async () => {
    const variables = readFileSync(`/proc/${await enginePid()}/environ`, 'utf8').split('\0');
    expect(variables.map((variable) => variable.split('=')[0]).filter(Boolean)).toEqual([
      'PATH',
      'LC_ALL',
      'MALLOC_ARENA_MAX',
      // The sandbox sets this to the engine's own folder.
      'PWD',
    ]);
  },
);

test('three hundred runs stopped in their first moments leave the same engine healthy', async () => {
  const pid = await enginePid();
  async function stopEarly(index) {
    const run = start(ENDLESS);
    // The delays sweep over planning, submission and deployment.
    if (index % 3 > 0) await until(() => run.state.jobs[0]);
    await sleep(index % 25);
    run.stop('user');
    return (await run.outcome).stopReason;
  }
  const reasons = [];
  for (let index = 0; index < 300; index += 4) {
    reasons.push(...(await Promise.all([0, 1, 2, 3].map((lane) => stopEarly(index + lane)))));
  }
  expect(reasons).toEqual(Array(300).fill('user'));
  await expectToWork(executor);
  expect(await enginePid()).toBe(pid);
});

test('deep nesting fails by itself with its cause', async () => {
  const { error } = await start({ query: `SELECT ${'('.repeat(20_000)}1${')'.repeat(20_000)}` })
    .outcome;
  expect(error.message).toContain('deep');
  await expectToWork(executor);
});

test('a cross join that yields nothing for ages obeys the time limit', async () => {
  const run = start({
    schema: NOISE("'number-of-rows' = '2000', 'fields.s.length' = '2'"),
    query: 'SELECT MAX(a.s || b.s || c.s) FROM noise a, noise b, noise c',
    limits: { seconds: 2 },
  });
  expect(await run.outcome).toMatchObject({ status: 'stopped', stopReason: 'time' });
  await expectToWork(executor);
});

test('killing the engine fails its run as ENGINE_LOST, and the next run works', async () => {
  const run = start(ENDLESS);
  await run.hasRows();
  process.kill(await enginePid(), 'SIGKILL');
  expect(await run.outcome).toMatchObject({ status: 'failed', error: { code: 'ENGINE_LOST' } });
  await expectToWork(executor);
});
