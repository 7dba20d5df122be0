import { apiClient, openRun, runFiddle, startRun } from '@streamfiddle/testing';
import { expect, test } from 'vitest';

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

test('mini-batch is not traced, and says so', async () => {
  const run = await runFiddle({
    schema: `SET 'table.exec.mini-batch.enabled' = 'true'; SET 'table.exec.mini-batch.size' = '100';
      SET 'table.exec.mini-batch.allow-latency' = '1 h'; CREATE TABLE t (n INT)`,
    data: { t: 'n\n1\n2\n3' },
    query: 'SELECT COUNT(*) FROM t',
    trace: true,
  });
  expect(run.results[0].changelog).toEqual([{ kind: '+I', values: ['3'] }]);
  expect(run.notices[0].message).toContain('not traced');
});
