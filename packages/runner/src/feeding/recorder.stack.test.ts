import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { recordingOf } from '@streamfiddle/insight/probes';
import { apiClient, runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { stateOf } from '../runs.fixture';

const schema = 'CREATE TABLE t (n INT); CREATE TABLE u (m INT)';
const numbers = (name, count) => [name, ...Array(count).keys()].join('\n');

test('a full recording says where it ends, and the run goes on', async () => {
  const { id, results, notices, steps } = await runFiddle({
    schema,
    query: `SELECT COUNT(DISTINCT REPEAT(CAST(n AS STRING), 1000000)) FROM t`,
    data: { t: numbers('n', 16) },
    trace: true,
  });
  expect([results[0].table, steps.length]).toEqual([[['16']], 16]);
  const recorded = Number(/recording is full \(12 MB\).* step (\d+)/.exec(notices[0].message)[1]);
  const at = (step) => apiClient().get(`/api/runs/${id}/operators?step=${step}`);
  expect((await at(recorded - 1)).body[0].changelog).toHaveLength(recorded);
  expect(await at(recorded)).toMatchObject({ status: 409, body: { code: 'NOT_RECORDED' } });
});

test('events past the traced ones keep their order across tables, and end the recording', async () => {
  const { tracedEvents } = DEFAULT_LIMITS;
  const count = tracedEvents / 2 + 50;
  const inTurn = (name, first) =>
    [`${name},_order`, ...Array.from({ length: count }, (_, n) => `${n},${2 * n + first}`)].join(
      '\n',
    );
  const run = await stateOf({
    schema,
    query: 'SELECT n FROM t UNION ALL SELECT -m - 1 FROM u',
    data: { t: inTurn('n', 0), u: inTurn('m', 1) },
    trace: true,
  });
  expect(run.results[0].changelog.map(({ values }) => Number(values[0]))).toEqual(
    [...Array(count).keys()].flatMap((n) => [n, -n - 1]),
  );
  expect(run.notices).toMatchObject([
    { message: expect.stringContaining(`first ${tracedEvents}`) },
  ]);
  expect([run.trace.steps.length, recordingOf(run).recordedSteps]).toEqual([
    tracedEvents + 1,
    tracedEvents,
  ]);
});

test('a mini-batch is flushed as in an untraced run, in both of its phases', async () => {
  const fiddle = {
    schema: `SET 'table.exec.mini-batch.enabled' = 'true'; SET 'table.exec.mini-batch.size' = '3';
      SET 'table.exec.mini-batch.allow-latency' = '1000 d'; ${schema}`,
    query: 'SELECT MOD(n, 2), COUNT(*) FROM t GROUP BY MOD(n, 2)',
    data: { t: numbers('n', 11) },
  };
  const [plain, traced] = await Promise.all([
    runFiddle(fiddle),
    runFiddle({ ...fiddle, trace: true }),
  ]);
  expect(traced.results).toEqual(plain.results);
  expect(traced.steps.at(-1).rowsAfter).toBeGreaterThan(0);
});

test('a stream without -U is folded by the key that Flink updates by', async () => {
  const run = await stateOf({
    schema: `${schema}; CREATE TABLE top2 (place BIGINT PRIMARY KEY NOT ENFORCED, odd INT, total INT)
      WITH ('connector' = 'jdbc', 'url' = 'jdbc:mysql://db/x', 'table-name' = 'top2')`,
    query: `INSERT INTO top2 SELECT place, k, total FROM (
      SELECT *, ROW_NUMBER() OVER (ORDER BY total DESC) AS place
      FROM (SELECT MOD(n, 3) AS k, MAX(n) AS total FROM t GROUP BY MOD(n, 3))) WHERE place <= 2`,
    data: { t: numbers('n', 6) },
    trace: true,
  });
  const recording = recordingOf(run);
  const rank = recording.operators.find(({ kind }) => kind === 'rank');
  expect(rank.changelogMode).not.toContain('-U');
  expect(recording.table(rank.id).map(({ values }) => values.join())).toEqual(['2,5,1', '1,4,2']);
});
