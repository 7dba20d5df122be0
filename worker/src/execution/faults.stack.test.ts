import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ownExecutor, PATIENT } from './executor.fixture';

const NOISE = (options = "'rows-per-second' = '20'") =>
  `CREATE TABLE noise (s STRING) WITH ('connector' = 'datagen', ${options})`;
const ENDLESS = { schema: NOISE(), query: 'SELECT * FROM noise' };

let executor;
const start = (request) => executor.start(request);
const enginePid = () => executor.enginePid();

beforeAll(async () => {
  executor = ownExecutor({
    limits: { engineHangSeconds: 10, stopSeconds: 6, planningSeconds: 12 },
    heapMegabytes: 400,
  });
  await enginePid();
});

afterAll(() => executor.close());

async function expectEngineToWork() {
  const run = start({ query: 'SELECT 1' });
  expect(await run.outcome).toMatchObject({ status: 'finished', error: null });
  expect(run.state.results[0].changelog).toHaveLength(1);
  await until(async () => (await executor.status()).runningJobs === 0);
}

test.runIf(process.platform === 'linux')(
  "the engine has none of the worker's environment",
  async () => {
    const variables = readFileSync(`/proc/${await enginePid()}/environ`, 'utf8').split('\0');
    expect(variables.map((variable) => variable.split('=')[0]).filter(Boolean)).toEqual([
      'PATH',
      'LC_ALL',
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
  await expectEngineToWork();
  expect(await enginePid()).toBe(pid);
});

test('the run that fills the heap is stopped, and its neighbour goes on', async () => {
  const neighbour = start(ENDLESS);
  await neighbour.hasRows();
  const greedy = start({
    schema: NOISE("'rows-per-second' = '100000', 'fields.s.length' = '10'"),
    query: "SELECT COUNT(DISTINCT s || REPEAT('x', 4000)) FROM noise HAVING COUNT(*) < 0",
  });
  expect((await greedy.outcome).error).toMatchObject({
    code: 'RUNTIME_ERROR',
    message: expect.stringContaining('memory'),
  });
  neighbour.stop('user');
  expect(await neighbour.outcome).toMatchObject({ status: 'stopped' });
  expect(neighbour.state.notices).toEqual([]);
  await expectEngineToWork();
});

test.each([
  ['a huge constant', "SELECT REPEAT('x', 2000000000)", 'memory'],
  ['a huge value in a row', 'SELECT REPEAT(s, 20000000) FROM noise', 'memory'],
  ['deep nesting', `SELECT ${'('.repeat(20_000)}1${')'.repeat(20_000)}`, 'deep'],
])('%s fails by itself with its cause', async (_, query, cause) => {
  const pid = await enginePid();
  const { error } = await start({ schema: NOISE(), query }).outcome;
  expect(`${error.message} ${error.hint}`).toContain(cause);
  await expectEngineToWork();
  expect(await enginePid()).toBe(pid);
});

test('a cross join that yields nothing for ages obeys the time limit', async () => {
  const run = start({
    schema: NOISE("'number-of-rows' = '2000', 'fields.s.length' = '2'"),
    query: 'SELECT MAX(a.s || b.s || c.s) FROM noise a, noise b, noise c',
    limits: { seconds: 2 },
  });
  expect(await run.outcome).toMatchObject({ status: 'stopped', stopReason: 'time' });
  await expectEngineToWork();
});

test('endless planning fails with its cause, and the next run works', async () => {
  const { error } = await start({ query: "SELECT REGEXP(REPEAT('a', 80), '^(.*a){40}!')" }).outcome;
  expect(error).toMatchObject({
    code: 'RUNTIME_ERROR',
    message: expect.stringContaining('planning'),
  });
  await expectEngineToWork();
});

test('killing the engine fails its run as ENGINE_LOST, and the next run works', async () => {
  const run = start(ENDLESS);
  await run.hasRows();
  process.kill(await enginePid(), 'SIGKILL');
  expect(await run.outcome).toMatchObject({ status: 'failed', error: { code: 'ENGINE_LOST' } });
  await expectEngineToWork();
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
  await expectEngineToWork();
});

test('a frozen engine is replaced', async () => {
  const pid = await enginePid();
  process.kill(pid, 'SIGSTOP');
  await expectEngineToWork();
  expect(await enginePid()).not.toBe(pid);
});
