import { randomUUID } from 'node:crypto';
import { apiClient } from '@streamfiddle/testing';
import { beforeAll, describe, expect, it } from 'vitest';

const api = apiClient();

const COUNTING = {
  title: 'Count',
  prompt: 'Count **each** name. <script>x</script>',
  schema: 'CREATE TABLE t (name STRING, n INT)',
  data: { t: 'name,n\nann,1\nbob,2\nann,3\n' },
  hiddenData: [{ t: 'name,n\nzebra,5\nzebra,5\n' }],
  solution: 'SELECT name, COUNT(*) AS n FROM t /* marmalade */ GROUP BY name',
};
const SECRETS = /zebra|marmalade/;

async function create(exercise) {
  const { status, body } = await api.post('/api/exercises', exercise);
  expect(status, JSON.stringify(body)).toBe(201);
  const attempt = async (query, schema) =>
    (await api.post(`/api/exercises/${body.id}/attempts`, { query, schema })).body;
  return { ...body, attempt };
}

describe('an exercise with hidden data', () => {
  let exercise;
  beforeAll(async () => {
    exercise = await create(COUNTING);
  });

  it('passes another query that means the same', async () => {
    const query = 'SELECT name AS who, SUM(CAST(1 AS DECIMAL(5, 2))) FROM t GROUP BY name';
    expect(await exercise.attempt(query)).toMatchObject({
      passed: true,
      missing: [],
      unexpected: [],
      failedHidden: false,
    });
  });

  it('shows the missing and unexpected rows of the visible data', async () => {
    expect(await exercise.attempt('SELECT name, 1 FROM t')).toMatchObject({
      passed: false,
      missing: [['ann', '2']],
      unexpected: [
        ['ann', '1'],
        ['ann', '1'],
      ],
      failedHidden: false,
    });
  });

  it('fails the expected rows typed as VALUES', async () => {
    expect(await exercise.attempt("VALUES ('ann', 2), ('bob', 1)")).toMatchObject({
      passed: false,
      missing: [],
      unexpected: [],
      failedHidden: true,
    });
  });

  it("gives Flink's error for the visible data", async () => {
    const { passed, error } = await exercise.attempt('SELECT name,\n  nope FROM t');
    expect({ passed, error }).toMatchObject({
      passed: false,
      error: { code: 'SQL_ERROR', panel: 'query', line: 2 },
    });
  });

  it('keeps quiet about an error that quotes a hidden row', async () => {
    const verdict = await exercise.attempt(
      'SELECT name, COUNT(*) FROM t WHERE CASE WHEN n < 5 THEN 1 ELSE CAST(name AS INT) END = 1 GROUP BY name',
    );
    expect(verdict).toMatchObject({ passed: false, failedHidden: true });
    expect(verdict.error).toBeUndefined();
    expect(JSON.stringify(verdict)).not.toMatch(SECRETS);
  });

  it('gives its secrets to its token alone', async () => {
    const path = `/api/exercises/${exercise.id}`;
    for (const token of [undefined, 'wrong']) {
      const { body } = await api.get(path, { token });
      expect(body).toMatchObject({ title: 'Count', data: COUNTING.data });
      expect(body.promptHtml).toContain('<strong>each</strong> name. &lt;script&gt;');
      expect(JSON.stringify(body)).not.toMatch(SECRETS);
      expect((await api.get(`${path}/markdown`, { token })).status).toBe(token ? 403 : 401);
    }
    expect((await api.get(path, exercise)).body).toMatchObject(COUNTING);
  });

  it('is exported as a lesson that can be imported', async () => {
    const { body: markdown } = await api.get(`/api/exercises/${exercise.id}/markdown`, exercise);
    const { body: lesson } = await api.post('/api/lessons', { markdown });
    const path = `/api/lessons/${lesson.id}`;
    expect(JSON.stringify((await api.get(path)).body)).not.toMatch(SECRETS);
    expect((await api.get(`${path}/markdown`)).status).toBe(401);
    expect((await api.get(`${path}/markdown`, lesson)).body).toBe(markdown);
    const { body } = await api.post(`${path}/pages/count/attempts`, { query: COUNTING.solution });
    expect(body.passed).toBe(true);
  });

  it('ends its NDJSON with the verdict', async () => {
    const { body } = await api.post(
      `/api/exercises/${exercise.id}/attempts`,
      { query: COUNTING.solution },
      { headers: { accept: 'application/x-ndjson' } },
    );
    expect(JSON.parse(body.trim().split('\n').at(-1))).toMatchObject({
      type: 'verdict',
      verdict: { passed: true },
    });
  });
});

it('fails typed rows even where the author gave no hidden data', async () => {
  const { attempt } = await create({ ...COUNTING, hiddenData: undefined });
  expect((await attempt("VALUES ('ann', 2), ('bob', 1)")).failedHidden).toBe(true);
  expect((await attempt(COUNTING.solution)).passed).toBe(true);
});

it('fails typed rows where the hidden data gives the same ones, and passes a right query', async () => {
  const hiddenData = [{ t: 'name,n\nzebra,1\n' }];
  const solution = 'SELECT MIN(n) FROM t';
  const { attempt } = await create({ ...COUNTING, mode: 'batch', hiddenData, solution });
  expect((await attempt('VALUES 1')).failedHidden).toBe(true);
  expect((await attempt('SELECT n FROM t ORDER BY n LIMIT 1')).passed).toBe(true);
});

it('computes a solution once, however many ask', async () => {
  // Each run of this solution gives other rows, so equal ones come from one run.
  const markdown = `# A\n## Exercise: B\n~~~sql solution\nSELECT UUID() -- ${randomUUID()}\n~~~`;
  const { body: lesson } = await api.post('/api/lessons', { markdown });
  const attempt = () =>
    api.post(`/api/lessons/${lesson.id}/pages/b/attempts`, { query: "SELECT ''" });
  const verdicts = [...(await Promise.all([attempt(), attempt()])), await attempt()];
  expect(new Set(verdicts.map(({ body }) => body.missing[0][0])).size).toBe(1);
});

it('computes a solution that reads the clock afresh for each attempt', async () => {
  const markdown = '# A\n## Exercise: B\n~~~sql solution\nSELECT CURRENT_TIMESTAMP\n~~~';
  const { body: lesson } = await api.post('/api/lessons', { markdown });
  const expected = async () => {
    const query = 'SELECT TO_TIMESTAMP_LTZ(0, 3)';
    const { body } = await api.post(`/api/lessons/${lesson.id}/pages/b/attempts`, { query });
    return body.missing[0][0];
  };
  expect(await expected()).not.toBe(await expected());
});

it('takes the schema from an attempt only where it is editable, and keeps the input open', async () => {
  const schema = (delay) =>
    `CREATE TABLE t (at_time TIMESTAMP(3), WATERMARK FOR at_time AS at_time - INTERVAL '${delay}' SECOND)`;
  const solution = `SELECT COUNT(*) FROM TUMBLE(TABLE t, DESCRIPTOR(at_time), INTERVAL '10' SECOND)
    GROUP BY window_start, window_end`;
  const data = { t: 'at_time\n2025-01-01 00:00:01\n2025-01-01 00:00:13\n' };
  const open = { title: 'Open', prompt: '', schema: schema(2), data, solution, keepOpen: true };

  const editable = await create({ ...open, editableSchema: true, compare: 'changelog' });
  expect(await editable.attempt(solution, schema(9))).toMatchObject({
    passed: false,
    missing: [{ kind: '+I', values: ['1'] }],
  });
  const fixed = await create(open);
  expect((await fixed.attempt(solution, schema(9))).passed).toBe(true);
});

it('fails an answer that gets its rows by ending an input that should stay open', async () => {
  const solution = 'SELECT n FROM t';
  const { attempt } = await create({ ...COUNTING, keepOpen: true, solution });
  expect(await attempt(`SET 'execution.runtime-mode' = 'batch'; ${solution}`)).toMatchObject({
    passed: false,
    message: expect.stringContaining('stays open'),
  });
});

it('refuses an exercise whose solution does not run, and says why', async () => {
  const { status, body } = await api.post('/api/exercises', {
    ...COUNTING,
    solution: 'TABLE nope',
  });
  expect({ status, ...body }).toEqual({
    status: 400,
    code: 'BROKEN_EXERCISE',
    error: expect.stringMatching(/^The solution fails: .*nope/),
  });
});

it("tells a learner nothing of a lesson's broken solution", async () => {
  const markdown = '# A\n## Exercise: B\n~~~sql solution\nTABLE marmalade\n~~~';
  const { body: lesson } = await api.post('/api/lessons', { markdown });
  const { status, body } = await api.post(`/api/lessons/${lesson.id}/pages/b/attempts`, {
    query: 'SELECT 1',
  });
  expect(status).toBe(409);
  expect(JSON.stringify(body)).not.toMatch(SECRETS);
});
