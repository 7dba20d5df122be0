import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { runRequestSchema, RunState } from '@streamfiddle/core/runs';
import { scratchFolder, until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createExecutor } from './create-executor';

const NOISE = (options = "'rows-per-second' = '20'") =>
  `CREATE TABLE noise (s STRING) WITH ('connector' = 'datagen', ${options})`;
const ENDLESS = { schema: NOISE(), query: 'SELECT * FROM noise' };
const PATIENT = { timeoutMs: 100_000 };

let executor;
let scratch;

beforeAll(async () => {
  scratch = scratchFolder();
  executor = createExecutor({
    limits: { ...DEFAULT_LIMITS, engineHangSeconds: 6, stopSeconds: 6 },
    home: scratch.path,
    heapMegabytes: 400,
    logger: { info() {}, error() {} },
  });
  await enginePid();
});

afterAll(async () => {
  await executor.close();
  scratch.remove();
});

function enginePid() {
  return until(async () => (await executor.status()).enginePid, PATIENT);
}

function start(request) {
  const state = new RunState();
  const emit = (event) => state.apply({ ...event, seq: state.seq + 1, at: 0 });
  const execution = executor.execute(runRequestSchema.parse(request), { emit });
  const hasRows = () => until(() => state.results[0]?.changelog.length > 0, PATIENT);
  return { state, execution, hasRows, outcome: execution.outcome };
}

async function expectEngineToWork() {
  const run = start({ query: 'SELECT 1' });
  expect(await run.outcome).toMatchObject({ status: 'finished' });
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
    run.execution.stop('user');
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
  neighbour.execution.stop('user');
  expect(await neighbour.outcome).toMatchObject({ status: 'stopped' });
  expect(neighbour.state.notices).toEqual([]);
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
  stuck.execution.stop('time');
  expect(await stuck.outcome).toMatchObject({ status: 'stopped', stopReason: 'time' });
  await until(() => neighbour.state.notices[0]?.message.includes('started again'));
  await neighbour.hasRows();
  neighbour.execution.stop('user');
  await neighbour.outcome;
  await expectEngineToWork();
});

test('a frozen engine is replaced', async () => {
  const pid = await enginePid();
  process.kill(pid, 'SIGSTOP');
  await expectEngineToWork();
  expect(await enginePid()).not.toBe(pid);
});
