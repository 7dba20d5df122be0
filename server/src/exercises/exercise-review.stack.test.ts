import { apiClient } from '@streamfiddle/testing';
import { expect, it } from 'vitest';

const api = apiClient();
const TABLE = 'CREATE TABLE t (n INT)';
const DOUBLE = {
  title: 'Double',
  prompt: '',
  schema: TABLE,
  data: { t: 'n\n2' },
  hiddenData: [{ t: 'n\n5' }],
  solution: 'SELECT n * 2 FROM t',
};

it.each([
  [
    { hiddenData: [{ tt: 'n\n5' }] },
    'The rows for tt are never used: no table has that name. The tables are: t.',
  ],
  [{ starter: 'SELECT n + n FROM t' }, 'The query that learners start from already passes.'],
  [
    { solution: 'SELECT n, RAND() FROM t' },
    'The solution does not give the same result in every run, so nobody could pass.',
  ],
  [
    { solutionSchema: 'CREATE TABLE t (n INT, m AS n * 2)', solution: 'SELECT m FROM t' },
    'The solution needs its own schema, and learners cannot edit theirs, so nobody could pass.',
  ],
])('tells the author what is wrong with %j', async (change, error) => {
  const { status, body } = await api.post('/api/exercises', { ...DOUBLE, ...change });
  expect({ status, ...body }).toEqual({ status: 400, code: 'BROKEN_EXERCISE', error });
});

it('gives learners the tables of a script that was pasted whole into Query', async () => {
  const script = `${TABLE};\n${DOUBLE.solution}`;
  const { body: made } = await api.post('/api/exercises', {
    ...DOUBLE,
    schema: '',
    solution: script,
  });
  const path = `/api/exercises/${made.id}`;
  expect((await api.get(path)).body.schema).toBe(`${TABLE};`);
  const queries = ['SELECT n + n FROM t', script, 'SELECT n * n FROM t'];
  const verdicts = await Promise.all(
    queries.map((query) => api.post(`${path}/attempts`, { query })),
  );
  expect(verdicts.map(({ body }) => body.failure)).toEqual([null, null, 'hidden']);
});

it('reports, once and by line, lesson data that no page uses', async () => {
  const lines = [
    '# Slips',
    `~~~sql schema\n${TABLE}\n~~~`,
    '~~~csv data t\nn\n1\n2\n~~~',
    '~~~csv data typo\nn\n1\n~~~',
    '~~~csv data later\nn\n1\n~~~',
    '## Look\n~~~sql query\nCREATE TABLE later (n INT); TABLE later\n~~~',
    '## Exercise: Copy\n~~~csv hidden T\nn\n3\n~~~\n~~~sql solution\nTABLE t\n~~~',
    '## Exercise: Whole\n~~~csv data own\nn\n1\n~~~',
    '~~~sql solution\nCREATE TABLE own (n INT); TABLE own\n~~~',
  ]
    .join('\n')
    .split('\n');
  const at = (text, message) => ({
    file: 'lesson.md',
    line: lines.findIndex((line) => line.includes(text)) + 1,
    message: expect.stringContaining(message),
  });
  const { body } = await api.post('/api/lessons/checks', { markdown: lines.join('\n') });
  expect(body.problems).toEqual([
    at('data typo', 'The rows for typo are never used'),
    at('hidden T', 'The rows for T are never used'),
    at('TABLE own (', 'Only the solution declares own'),
  ]);
});
