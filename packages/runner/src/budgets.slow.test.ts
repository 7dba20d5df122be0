import { until } from '@streamfiddle/testing';
import { RUNAWAYS } from '@streamfiddle/testing/runaways';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { ownExecutor, PATIENT } from './executor.fixture';
import { expectToWork, NOISE } from './faults.fixture';

const executor = ownExecutor({
  heapMegabytes: 400,
  limits: { planningSeconds: 8, checkSeconds: 2, rowSeconds: 2 },
});
const runaway = (name) => RUNAWAYS.find((each) => each.name === name).fiddle;
let pid;

beforeAll(async () => {
  pid = await executor.enginePid();
});
afterEach(async () => {
  await expectToWork(executor);
  expect(await executor.enginePid()).toBe(pid);
});
afterAll(() => executor.close());

test.each(RUNAWAYS)('$name fails with its reason', async ({ fiddle, typed, reason }) => {
  const run = typed ? null : executor.start(fiddle);
  const { error } = await (run?.outcome ?? executor.validate(fiddle));
  expect(error).toMatchObject({ code: 'RUNTIME_ERROR', panel: 'query', line: 1 });
  expect(error.message).toMatch(reason);
  expect(run?.state.results.flatMap(({ changelog }) => changelog) ?? []).toEqual([]);
});

test('what was stopped in one run still works in the next', async () => {
  const run = executor.start({
    ...runaway('a pattern that backtracks'),
    query: `WITH c AS (SELECT * FROM t UNION ALL SELECT * FROM t)
      SELECT REGEXP(s, '^(.*a){2}!$'), CHAR_LENGTH(REPEAT(s, 100000)), CASE WHEN n = 1 THEN 'one' END FROM c`,
  });
  expect((await run.outcome).error).toBeNull();
  const row = { kind: '+I', values: ['TRUE', '6100000', 'one'] };
  expect(run.state.results[0].changelog).toEqual([row, row]);
});

test('Stop ends a job in the middle of a row', async () => {
  const run = executor.start(runaway('a pattern that backtracks'));
  await until(() => run.state.jobs[0]?.progress?.operators[0].rowsOut > 0, PATIENT);
  expect(await run.stop()).toMatchObject({ status: 'stopped', stopReason: 'user' });
});

test('the job that holds the heap ends, not one that has allocated more', async () => {
  const churning = executor.start({
    schema: NOISE("'rows-per-second' = '20000', 'fields.s.length' = '2'"),
    query: "SELECT s FROM noise GROUP BY s HAVING MAX(s || REPEAT('x', 4000)) = ''",
  });
  // That is 4 kB and more for each row, so several times the heap.
  await until(() => churning.state.jobs[0]?.progress?.operators[0].rowsOut > 150_000, PATIENT);
  const { error } = await executor.start(runaway('state that grows by many keys')).outcome;
  expect(error.message).toContain('state was filling');
  expect(await churning.stop()).toMatchObject({ status: 'stopped', stopReason: 'user' });
});

test('rows of NULLs come from the engine in batches that are quick to read', async () => {
  const columns = Array.from({ length: 600 }, (_, n) => `s AS c${n}`);
  const run = executor.start({
    schema: NOISE("'number-of-rows' = '5000', 'fields.s.null-rate' = '1'"),
    query: `SELECT ${columns.join()} FROM noise`,
  });
  expect((await run.outcome).status).toBe('finished');
  const batches = run.events.filter(({ type }) => type === 'rows').map(({ rows }) => rows.length);
  expect(Math.max(...batches)).toBeLessThan(100);
});
