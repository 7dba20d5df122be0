import { apiClient, openRun, runFiddle, startRun, watchRun } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';

const at = (second) => `2024-01-01 10:00:${String(second).padStart(2, '0')}.000`;
const CLICKS = `CREATE TABLE clicks (ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND)`;
const COUNTS = `SELECT window_start, COUNT(*) AS n
  FROM TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND) GROUP BY window_start, window_end`;
const fiddle = { schema: CLICKS, query: COUNTS, data: { clicks: `ts\n${at(1)}` } };

test('bad input is refused with its cause, and the run goes on', async () => {
  const api = apiClient();
  const ticket = await startRun({ ...fiddle, keepOpen: true });
  for (const [input, cause] of [
    [{ table: 'nope', values: [at(2)] }, 'clicks'],
    [{ table: 'clicks', values: ['noon'] }, 'noon'],
    [{ table: 'clicks', values: [null] }, 'no event time'],
    [{ table: 'clicks', values: [at(2)], kind: '-D' }, 'only +I'],
    [{ table: 'clicks', values: [at(2)], partition: 3 }, '_partition'],
    [{ table: 'clicks', watermark: 'later' }, 'later'],
  ]) {
    const { status, body } = await api.post(`/api/runs/${ticket.id}/input`, input, ticket);
    expect([status, body.error]).toEqual([400, expect.stringContaining(cause)]);
  }
  expect(await api.sendInput(ticket, { table: 'clicks', values: { ts: at(3) } })).toMatchObject({
    rowsAfter: 0,
  });
  expect(await api.sendInput(ticket, { table: 'clicks', watermark: at(10) })).toMatchObject({
    rowsAfter: 1,
  });
  expect(await api.sendInput(ticket, { end: true })).toMatchObject({ event: 'end' });
  expect(await api.awaitRun(ticket.id)).toMatchObject({
    status: 'finished',
    results: [{ table: [[at(0), '2']] }],
  });
});

test('an event passes through an INSERT to the query that reads its sink', async () => {
  const api = apiClient();
  const ticket = await startRun({
    ...fiddle,
    query: `CREATE TABLE totals AS ${COUNTS}; SELECT n * 10 FROM totals`,
    keepOpen: true,
  });
  expect(await api.sendInput(ticket, { table: 'clicks', values: [at(12)] })).toMatchObject({
    table: 'clicks',
    rowsAfter: 1,
  });
  expect(await api.sendInput(ticket, { end: true })).toMatchObject({ event: 'end', rowsAfter: 2 });
  expect((await api.awaitRun(ticket.id)).results[1].table).toEqual([['10'], ['10']]);
});

test('a quiet partition going idle is a step, and releases the window', async () => {
  const run = await openRun({
    schema: `SET 'table.exec.source.idle-timeout' = '100 ms'; ${CLICKS}`,
    query: COUNTS,
    data: { clicks: `ts,_partition\n${at(1)},quiet\n${at(15)},busy` },
  });
  const { trace } = await run.until((state) => state.trace.steps.length >= 3);
  expect(trace.steps.slice(1, 3)).toMatchObject([
    { event: 'row', rowsAfter: 0, watermarks: { clicks: '2024-01-01 09:59:59.000' } },
    { event: 'idle', partition: 'quiet', rowsAfter: 1, watermarks: { clicks: at(13) } },
  ]);
  await run.close();
});

test('any result can be the traced one, and INSERT VALUES rows are its events', async () => {
  const run = await runFiddle({
    schema: `CREATE TABLE t (n INT); CREATE TABLE sink (n INT); INSERT INTO t VALUES (1), (2), (3)`,
    query: 'INSERT INTO sink SELECT n FROM t WHERE n > 1; SELECT * FROM t',
    trace: 0,
  });
  expect(run.steps.map(({ values, rowsAfter }) => [values[0], rowsAfter])).toEqual([
    ['1', 0],
    ['2', 1],
    ['3', 2],
  ]);
});

test('a step does not flush a mini-batch', async () => {
  const run = await runFiddle({
    schema: `SET 'table.exec.mini-batch.enabled' = 'true'; SET 'table.exec.mini-batch.size' = '100';
      SET 'table.exec.mini-batch.allow-latency' = '1 h'; CREATE TABLE t (n INT)`,
    data: { t: 'n\n1\n2\n3' },
    query: 'SELECT COUNT(*) FROM t',
    trace: true,
  });
  expect(run.results[0].changelog).toEqual([{ kind: '+I', values: ['3'] }]);
  expect([...run.steps, run.endStep].map(({ rowsAfter }) => rowsAfter)).toEqual([0, 0, 0, 1]);
});

test('an input that has gone idle still closes its windows when it ends', async () => {
  const run = await runFiddle({
    schema: `SET 'table.exec.source.idle-timeout' = '1 h'; ${CLICKS}`,
    query: COUNTS,
    data: fiddle.data,
    trace: true,
  });
  expect(run.steps.at(-1).event).toBe('idle');
  expect(run.results[0].table).toEqual([[at(0), '1']]);
});

test.each([
  [
    'an INSERT into the table that it reads',
    'INSERT INTO t SELECT n + 1 FROM t; SELECT n FROM t',
    '1 2 5',
  ],
  [
    'dml-sync',
    "SET 'table.dml-sync' = 'true'; INSERT INTO u SELECT n FROM t; SELECT n FROM u",
    '1 5',
  ],
  ['a DROP', 'SELECT n FROM t; DROP TABLE t', '1 5'],
  ['an added column', 'SELECT n FROM t; ALTER TABLE t ADD (m INT FIRST)', '1 5'],
  ['a renamed column', 'SELECT n FROM t; ALTER TABLE t RENAME n TO m', '1 5'],
  ['a last query that reads no table', 'SELECT n FROM t; SELECT 1', '1 5', 0],
  [
    'a statement set that reads what it writes',
    `CREATE TABLE w (n INT); EXECUTE STATEMENT SET BEGIN
      INSERT INTO u SELECT n FROM t; INSERT INTO w SELECT n * 2 FROM u; END`,
    '2 10',
  ],
])('an open run takes an event and its end after %s', async (_, query, rows, result = -1) => {
  const api = apiClient();
  const schema = 'CREATE TABLE t (n INT); CREATE TABLE u (n INT)';
  const ticket = await startRun({ schema, query, data: { t: 'n\n1' }, keepOpen: true });
  await api.sendInput(ticket, { table: 't', values: [5] });
  await api.sendInput(ticket, { end: true });
  const run = await api.awaitRun(ticket.id);
  expect(run.status).toBe('finished');
  expect(run.results.at(result).table.join(' ')).toBe(rows);
});

test('in a statement set, drops and waits are those of the traced result', async () => {
  const run = await openRun({
    schema: `${CLICKS}; CREATE TABLE short (ts TIMESTAMP(3), n BIGINT); CREATE TABLE long LIKE short`,
    query: `EXECUTE STATEMENT SET BEGIN
      INSERT INTO short ${COUNTS}; INSERT INTO long ${COUNTS.replace("'10'", "'30'")}; END`,
    data: { clicks: `ts\n${at(1)}\n${at(15)}\n${at(2)}` },
  });
  const { waiting, trace } = await run.until((state) => state.waiting.length > 0);
  await run.close();
  expect(trace.steps.map(({ dropped }) => dropped)).toEqual([0, 0, 0]);
  expect(waiting).toMatchObject([{ needs: '2024-01-01 10:00:31.999' }]);
});

test('a query that reads a sink is told what the INSERT waits for', async () => {
  const api = apiClient();
  const query = `CREATE TABLE totals AS ${COUNTS}; SELECT * FROM totals`;
  const ticket = await startRun({ ...fiddle, query, keepOpen: true });
  onTestFinished(() => api.stopRun(ticket));
  const watcher = await watchRun(ticket.id);
  onTestFinished(watcher.close);
  const { waiting } = await watcher.until((state) => state.waiting.length > 0);
  expect(waiting).toMatchObject([{ table: 'clicks', needs: '2024-01-01 10:00:11.999' }]);
  const step = await api.sendInput(ticket, { table: 'clicks', values: [waiting[0].needs] });
  expect(step.rowsAfter).toBe(1);
});

test('traced runs end, though one input ends while a keyed one goes on', async () => {
  const table = (name, key) =>
    `CREATE TABLE ${name} (k INT ${key}, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);`;
  const request = {
    schema: table('t', '') + table('u', 'PRIMARY KEY NOT ENFORCED'),
    query: 'SELECT u.ts FROM t JOIN u FOR SYSTEM_TIME AS OF t.ts ON t.k = u.k',
    data: { t: `k,ts\n1,${at(5)}\n1,${at(20)}`, u: `k,ts\n1,${at(1)}\n1,${at(10)}` },
    trace: true,
  };
  const runs = await Promise.all(Array.from({ length: 8 }, () => runFiddle(request)));
  for (const { results } of runs) expect(results[0].table).toEqual([[at(1)], [at(10)]]);
});
