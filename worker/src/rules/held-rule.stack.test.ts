import { apiClient, until } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';

const api = apiClient();

/** The run of a rule over a table's own rows, once `settled` holds. */
async function runRule(fiddle, sql, settled) {
  const { id, editToken: token } = (await api.post('/api/rooms', { query: '', ...fiddle })).body;
  const path = `/api/rooms/${id}`;
  await api.put(`${path}/stream`, { running: true, eventsPerSecond: 1000 }, { token });
  const rule = (await api.post(`${path}/rules`, { name: 'r', sql, from: 'start' }, { token })).body;
  onTestFinished(() => api.delete(`${path}/rules/${rule.id}`, { token }));
  return until(async () => {
    const run = (await api.get(`/api/runs/${rule.runId}`)).body;
    return (!['queued', 'running'].includes(run.status) || settled(run)) && run;
  });
}

const schema = 'CREATE TABLE t (n INT) -- no semicolon';

test('a rule aggregates a stream that retracts rows', async () => {
  const data = { t: '_kind,n\n+I,1\n+I,5\n-D,1\n' };
  const run = await runRule(
    { schema: schema.replace('TABLE', 'TEMPORARY TABLE'), data },
    'SELECT SUM(n) FROM t',
    ({ results }) => results[0]?.table[0]?.[0] === '5',
  );
  expect(run).toMatchObject({ error: null, results: [{ table: [['5']] }] });
});

test('a rule follows the stream whatever mode the script sets, and says so', async () => {
  const run = await runRule(
    { schema: `SET 'execution.runtime-mode' = 'BATCH'; ${schema}`, data: { t: 'n\n7\n' } },
    "SET 'table.dml-sync' = 'true'; CREATE TABLE copy AS SELECT n FROM t",
    ({ results }) => results[0]?.table.length === 1,
  );
  expect(run).toMatchObject({ status: 'running', results: [{ table: [['7']] }] });
  expect(run.notices.filter(({ message }) => message.includes('is ignored'))).toHaveLength(2);
});

test('a rule that reads another table than the stream says so', async () => {
  const fiddle = { schema: `${schema}\n; CREATE TABLE unread (n INT)` };
  const run = await runRule(fiddle, 'TABLE unread', () => false);
  expect(run.notices[0].message).toContain('flows into t, which this rule does not read');
});
