import { RunState } from '@streamfiddle/core/runs';
import { apiClient, unlessLacked } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { readPlan } from './plan';

const schema = `CREATE TABLE t (k STRING, v INT, ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND);`;
const data = { t: 'k,v,ts\na,1,2024-01-01 10:00:01\na,2,2024-01-01 10:00:02' };
const tumble = (time) => `TABLE(TUMBLE(TABLE t, DESCRIPTOR(${time}), INTERVAL '10' SECOND))`;

const matching = (within) =>
  `SELECT * FROM t MATCH_RECOGNIZE (ORDER BY ts MEASURES B.v AS v PATTERN (A B) ${within} DEFINE B AS B.v > A.v)`;

async function planOf(query, mode = 'streaming') {
  const api = apiClient();
  const { id } = await api.startRun({ schema, query, data, mode, explain: true });
  const state = new RunState();
  for (const event of await api.events(id)) state.apply(event);
  expect(state.error).toBeNull();
  const [{ operators, advice }] = state.jobs;
  return {
    nodes: readPlan(operators, mode),
    advice,
    changelog: state.results[0].changelog,
  };
}

test.each([
  [
    `SELECT k, COUNT(*) FROM ${tumble('ts')} GROUP BY window_start, window_end, k`,
    'Window aggregate',
    'time-bounded',
    '+I',
    '10 s tumbling windows for each k. When the watermark',
  ],
  [
    `SELECT COUNT(*) FROM ${tumble('pt')} GROUP BY window_start, window_end`,
    'Window aggregate',
    'time-bounded',
    '+I',
    'When the clock',
  ],
  [
    'SELECT k, SUM(v) FROM t GROUP BY k',
    'Aggregate',
    'growing',
    '+I -U +U',
    'for each k, for ever',
  ],
  ['SELECT SUM(v) FROM t', 'Aggregate', 'fixed', '+I -U +U', 'a running result'],
  [
    'SELECT x.v, y.v FROM t AS x LEFT JOIN t AS y ON x.v = y.v + 1',
    'Left outer join',
    'growing',
    '+I -U +U -D',
    'taken back',
  ],
  [
    "SELECT x.v FROM t AS x JOIN t AS y ON x.k = y.k AND x.ts BETWEEN y.ts AND y.ts + INTERVAL '1' MINUTE",
    'Inner interval join',
    'time-bounded',
    '+I',
    'a 1 min range',
  ],
  [
    'SELECT k, v FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY k ORDER BY ts DESC) AS r FROM t) WHERE r = 1',
    'Keep last row',
    'growing',
    '+I -U +U -D',
    'for each k',
  ],
])('%s', async (query, title, state, kinds, says) => {
  const { nodes, changelog } = await planOf(query);
  const stateful = nodes.filter((node) => node.state !== 'stateless');
  expect(stateful).toMatchObject([
    {
      title,
      state,
      kinds: kinds.split(' '),
      sentence: expect.stringContaining(says),
      warning: null,
    },
  ]);
  expect(nodes[0]).toMatchObject({ title: 'Read t', kinds: ['+I'] });
  expect(nodes.at(-1).title).toBe('Result');
  expect(nodes.at(-1).kinds).toEqual(expect.arrayContaining(changelog.map(({ kind }) => kind)));
});

test('a grouping without window_end is no window any more, and has Flink’s advice', async () => {
  const { nodes, advice } = await planOf(
    `SELECT window_start AS w, COUNT(*) FROM ${tumble('ts')} GROUP BY window_start`,
  );
  expect(nodes.filter(({ warning }) => warning)).toMatchObject([
    { title: 'Aggregate', state: 'growing' },
  ]);
  expect(advice).toMatchObject([{ level: 'advice', text: expect.stringContaining('mini-batch') }]);
});

test('an ordinary grouping of a window’s results gets no warning', async () => {
  const { nodes } = await planOf(`SELECT window_start, MAX(n) FROM (
    SELECT window_start, COUNT(*) AS n FROM ${tumble('ts')} GROUP BY window_start, window_end, k) GROUP BY window_start`);
  expect(nodes.filter(({ warning }) => warning)).toEqual([]);
});

test('no operator of a batch job keeps state for ever', async () => {
  const { nodes } = await planOf('SELECT k, SUM(v) FROM t GROUP BY k ORDER BY k', 'batch');
  expect(new Set(nodes.map(({ state }) => state))).toEqual(new Set(['stateless', 'batch']));
});

test.concurrent.for([
  [
    "SET 'table.exec.state.ttl' = '1 h'; SELECT k, SUM(v) FROM t GROUP BY k",
    'time-bounded',
    'TTL of 1 h',
  ],
  [
    "SELECT /*+ STATE_TTL('x' = '2 d') */ x.v FROM t x JOIN t y ON x.k = y.k",
    'growing',
    'TTL of 2 d',
  ],
  [
    "SELECT `user's id`, n, COUNT(*) FROM (SELECT UPPER(k) AS `user's id`, v + 1 AS n FROM t) GROUP BY `user's id`, n",
    'growing',
    "for each user's id, n,",
  ],
  ['SELECT k, ROW_NUMBER() OVER (ORDER BY v) FROM t', 'growing', 'every row', /time attribute/],
  ['SELECT PERCENTILE(v, 0.5) FROM t', 'growing', 'the values it has seen', /PERCENTILE/],
  ['SELECT JSON_ARRAYAGG(k) FROM t', 'growing', 'the values it has seen'],
  ['SELECT MAX(v), AVG(v), STDDEV_POP(v) FROM t', 'fixed', 'a running result'],
  ['SELECT k FROM t LIMIT 3', 'fixed', 'Passes on 3 rows'],
  [matching("WITHIN INTERVAL '5' MINUTE"), 'time-bounded', 'for 5 min'],
  [matching(''), 'growing', 'With no WITHIN'],
])('%s is %s', async ([query, state, says, refusal], { expect }) => {
  await unlessLacked({ '1.20': refusal }, async () => {
    const { nodes } = await planOf(query);
    expect(nodes.filter((node) => node.state !== 'stateless')).toMatchObject([
      { state, sentence: expect.stringContaining(says) },
    ]);
  });
});
