import { apiClient, runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { unique } from './sql.fixture';

const fiddle = {
  schema: 'CREATE TABLE t (k STRING, v INT); CREATE TABLE mid (k STRING, v INT)',
  query: `INSERT INTO mid SELECT k, v FROM t WHERE v > 0;
    SELECT k, SUM(v) AS total FROM mid GROUP BY k`,
  data: { t: 'k,v\na,1\na,0\nb,2\na,3' },
};

const operatorsOf = ({ id }, query) => apiClient().get(`/api/runs/${id}/operators${query}`);

async function changelogOf(kind, run, query) {
  const { body } = await operatorsOf(run, query);
  const { changelog } = body.find((operator) => operator.kind === kind);
  return changelog.map((change) => `${change.kind} ${change.values.join()}`);
}

test('gives what each operator has emitted by a step, in the traced job and before it', async () => {
  const run = await runFiddle({ ...fiddle, trace: true });
  expect(run.steps.map(({ origin }) => [origin.job, origin.take].join())).toEqual([
    '0,0',
    '0,1',
    '0,2',
  ]);
  expect(await changelogOf('aggregate', run, '?step=1')).toEqual(['+I a,1', '+I b,2']);
  expect(await changelogOf('sink', run, '')).toEqual(['+I a,1', '+I b,2', '-U a,1', '+U a,4']);
  expect(await changelogOf('source', run, '?job=0&step=1')).toEqual(['+I a,1', '+I a,0']);
  expect(await changelogOf('calc', run, '?job=0&step=1')).toEqual(['+I a,1']);
  expect(await operatorsOf(run, '?step=4')).toMatchObject({ status: 404 });
  expect(await operatorsOf(run, '?step=-1')).toMatchObject({ status: 400 });
  expect(await operatorsOf(run, '?job=7')).toMatchObject({ body: { code: 'NOT_TRACED' } });
});

test('a stored result keeps its recording', async () => {
  const request = { ...fiddle, query: unique(fiddle.query), trace: true, fresh: false };
  const [first, second] = [await runFiddle(request), await runFiddle(request)];
  expect([first.cached, second.cached]).toEqual([false, true]);
  const { body } = await operatorsOf(second, '?step=1');
  expect(body).toEqual((await operatorsOf(first, '?step=1')).body);
  expect(body.find(({ kind }) => kind === 'aggregate').state.rows).toBe(2);
});

test('says how to get steps for a run that has none', async () => {
  const { status, body } = await operatorsOf(await runFiddle(fiddle), '');
  expect([status, body.error]).toEqual([409, expect.stringContaining('trace: true')]);
});
