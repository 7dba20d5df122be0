import { apiClient, runFiddle, startRun, watchRun } from '@streamfiddle/testing';
import { describe, test } from 'vitest';

const topic = (name) =>
  `CREATE TABLE ${name} (id INT) WITH ('connector' = 'kafka', 'topic' = '${name}', 'format' = 'json');`;
const lastTable = ({ results }) => results.at(-1).table;

describe.concurrent('$rowtime', () => {
  test.for([
    'CREATE TABLE b (x INT) LIKE a',
    'CREATE TABLE c LIKE a; CREATE TABLE b (x INT) LIKE c',
    'CREATE TABLE b (x INT) LIKE a (EXCLUDING ALL)',
    'CREATE TABLE b (x INT, ts AS TO_TIMESTAMP_LTZ(id, 0), WATERMARK FOR ts AS ts) LIKE a',
  ])('comes through %s', async (copy, { expect }) => {
    const run = await runFiddle({
      schema: `CREATE TABLE a (id INT); ${copy}; INSERT INTO b VALUES (1, 2)`,
      query: 'SELECT x, $rowtime IS NOT NULL FROM b',
    });
    expect(run.error).toBeNull();
    expect(lastTable(run)).toEqual([['2', 'TRUE']]);
  });
});

describe.concurrent('a query above its INSERT', () => {
  test('follows it on a topic, through a join, a view and another INSERT', async ({ expect }) => {
    const run = await runFiddle({
      schema: `${['a', 'b', 'origin'].map(topic).join('')} CREATE VIEW v AS TABLE b;`,
      query: `SELECT a.id FROM a JOIN v ON a.id = v.id;
        INSERT INTO b SELECT id + 1 FROM origin;
        INSERT INTO a VALUES (2); INSERT INTO origin VALUES (1), (2); INSERT INTO a VALUES (3), (4)`,
    });
    expect(run.status).toBe('finished');
    expect(run.results[0].table.sort()).toEqual([['2'], ['3']]);
  });

  test('follows a generator that is still writing', async ({ expect }) => {
    const { id, token } = await startRun({
      schema: `${topic('a')} CREATE TABLE made (id INT) WITH ('connector' = 'datagen', 'rows-per-second' = '20')`,
      query: 'SELECT id FROM a; INSERT INTO a SELECT id FROM made',
    });
    const watcher = await watchRun(id);
    await watcher.until(({ results }) => results[0]?.changelog.length > 0);
    await apiClient().post(`/api/runs/${id}/stop`, {}, { token });
    const [read, written] = (await watcher.ended()).results;
    expect(read.changelog[0]).toEqual(written.changelog[0]);
  });

  test.for([
    ['CREATE TABLE a (id INT)', 'streaming', 'only a streaming read of a topic'],
    [topic('a'), 'batch', 'only a streaming read of a topic'],
    [
      `${topic('a')} ${topic('b')} INSERT INTO b TABLE a; INSERT INTO a TABLE b`,
      'streaming',
      'its own rows',
    ],
    [
      `${topic('a')} ${topic('b')} SET 'table.dml-sync' = 'true'; INSERT INTO b TABLE a`,
      'streaming',
      'dml-sync',
    ],
    [`${topic('a')} ${'TABLE a;'.repeat(8)}`, 'streaming', 'too many'],
  ])('says why it stays empty after %s in %s', async ([schema, mode, why], { expect }) => {
    const run = await runFiddle({ schema, mode, query: 'TABLE a; INSERT INTO a VALUES (1)' });
    expect(run.status).toBe('finished');
    expect(run.notices.map(({ message }) => message)).toContainEqual(
      expect.stringMatching(`^a is still empty .*${why}`),
    );
  });
});

test.concurrent.for([4, 5, 6])(
  'a cap of %i rows leaves a count with its row',
  async (rows, { expect }) => {
    const run = await runFiddle({
      schema: 'CREATE TABLE t (n INT)',
      data: { t: `n${'\n1'.repeat(9)}` },
      query: 'SELECT COUNT(*) FROM t',
      limits: { rows },
    });
    expect(run).toMatchObject({ status: 'stopped', stopReason: 'rows' });
    expect(lastTable(run)).toEqual([[String(Math.ceil(rows / 2))]]);
  },
);
