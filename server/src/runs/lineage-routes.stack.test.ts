import { apiClient, runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';

const api = apiClient();
const fiddle = {
  schema:
    'CREATE TABLE people (id INT, name STRING); CREATE TABLE orders (person INT, amount INT);',
  query:
    'SELECT name, SUM(amount) FROM people JOIN orders ON id = person WHERE amount > 0 GROUP BY name',
  data: { people: 'id,name\n1,Ana', orders: 'person,amount\n1,5\n1,\n2,7\n1,2' },
};

test('lineage and fate count steps and changes as the run does', async () => {
  const { id, steps, results } = await runFiddle({ ...fiddle, trace: true });
  const get = async (path) => (await api.get(`/api/runs/${id}/${path}`)).body;
  const stepOf = (...values) => steps.findIndex((step) => `${step.values}` === `${values}`);
  const last = results[0].changelog.length - 1;

  expect(await get(`lineage?change=${last}`)).toEqual({
    steps: [stepOf(1, 'Ana'), stepOf(1, 5), stepOf(1, 2)].sort(),
    exact: true,
  });
  expect(await get(`fate?step=${stepOf(1, 2)}`)).toMatchObject({ changes: [last], end: null });
  expect(await get(`fate?step=${stepOf(1, null)}`)).toMatchObject({
    changes: [],
    end: { reason: 'filtered', step: stepOf(1, null), message: expect.stringContaining('NULL') },
  });
  const { end, path } = await get(`fate?step=${stepOf(2, 7)}`);
  expect(end).toMatchObject({ reason: 'no-match', operator: path.at(-1).operator });
  expect(await get(`lineage?operator=${path[0].operator}&change=${path[0].changes[0]}`)).toEqual({
    steps: [stepOf(2, 7)],
    exact: true,
  });

  const refused = [
    `lineage?change=${last + 1}`,
    `fate?step=${steps.length}`,
    'fate?step=-1',
    'lineage',
  ];
  const answers = await Promise.all(refused.map((path) => api.get(`/api/runs/${id}/${path}`)));
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 400, 400]);
});

test('a run with no trace is refused, with the way to get one', async () => {
  const { id } = await runFiddle(fiddle);
  expect(await api.get(`/api/runs/${id}/lineage?change=0`)).toMatchObject({
    status: 409,
    body: { code: 'NOT_TRACED', error: expect.stringContaining('trace: true') },
  });
});
