import { descendantsOf, until } from '@streamfiddle/testing';
import { UNSTOPPABLE } from '@streamfiddle/testing/runaways';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ownExecutor, PATIENT } from './executor.fixture';
import { ENDLESS, expectToWork } from './faults.fixture';

const executor = ownExecutor({
  heapMegabytes: 400,
  limits: { rowSeconds: 1, stopSeconds: 4, engineHangSeconds: 40 },
});
const start = (request) => executor.start(request);
const enginePid = () => executor.enginePid();
const restarts = ({ events }) => events.filter(({ type }) => type === 'restarted').length;
const engines = () => descendantsOf(process.pid).filter(({ name }) => name === 'java');

async function apartPid() {
  const shared = await enginePid();
  return until(() => engines().find(({ pid }) => pid !== shared)?.pid, PATIENT);
}

beforeAll(() => enginePid());
afterAll(() => executor.close());

test('a job that cannot be stopped fails once, and runs apart when it is asked for again', async () => {
  const first = await enginePid();
  const neighbour = start(ENDLESS);
  await neighbour.hasRows();
  const stuck = start(UNSTOPPABLE.fiddle);
  // Its engine serves others until the successor is ready.
  await apartPid();
  expect((await executor.status()).enginePid).toBe(first);
  expect((await stuck.outcome).error.message).toMatch(UNSTOPPABLE.reason);
  await until(() => restarts(neighbour));
  await neighbour.hasRows();

  const second = await enginePid();
  expect((await start(UNSTOPPABLE.fiddle).outcome).error.message).toMatch(UNSTOPPABLE.reason);
  expect(await enginePid()).toBe(second);
  expect([stuck, neighbour].map(restarts)).toEqual([0, 1]);
  await neighbour.stop();
  await until(() => engines().length === 1, PATIENT);
}, 300_000);

test('whoever a silent engine was working for goes on apart, and fails if that one goes silent too', async () => {
  const open = { schema: 'CREATE TABLE t (n INT)', data: { t: 'n\n1' }, keepOpen: true };
  const [idle, suspect] = ['SUM', 'MAX'].map((f) =>
    start({ ...open, query: `SELECT ${f}(n) FROM t` }),
  );
  const send = (run, n) => run.send({ table: 't', values: [n] });
  for (const run of [idle, suspect]) await send(run, 2);

  const frozen = await enginePid();
  process.kill(frozen, 'SIGSTOP');
  expect((await send(suspect, 3)).rowsAfter).toBe(5);
  expect((await send(idle, 3)).rowsAfter).toBe(5);
  const shared = await enginePid();
  expect(shared).not.toBe(frozen);

  process.kill(await apartPid(), 'SIGSTOP');
  await expect(send(suspect, 4)).rejects.toMatchObject({ code: 'INPUT_CLOSED' });
  expect((await suspect.outcome).error.message).toContain('once apart from other runs');
  expect((await send(idle, 4)).rowsAfter).toBe(7);
  expect([await enginePid(), restarts(idle)]).toEqual([shared, 0]);
  await idle.stop();
  await expectToWork(executor);
}, 300_000);

test('an engine that speaks again in time keeps its runs', async () => {
  await until(() => engines().length === 1, PATIENT);
  const run = start(ENDLESS);
  await run.hasRows();
  const pid = await enginePid();
  process.kill(pid, 'SIGSTOP');
  await until(async () => !(await executor.status()).ready);
  process.kill(pid, 'SIGCONT');
  await until(() => engines().length === 1);
  expect([await enginePid(), restarts(run)]).toEqual([pid, 0]);
  await run.stop();
});
