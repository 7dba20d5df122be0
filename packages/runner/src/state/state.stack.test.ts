import { expect, test } from 'vitest';
import { QUICK } from './cases.fixture';
import { heldAfter, traced } from './held.fixture';
import { expectHeld, requestOf } from './holds.fixture';

test.each(QUICK)('%s: the state is what Flink holds', expectHeld);

test("a window's rows are read in its buffer, which stays unflushed until the window is due", async () => {
  const { steps } = (await traced(requestOf('tumble'))).trace;
  const buffered = [
    'Rows in the buffer: item=jam | 10:00:10–10:00:20 | item=jam n=3 ts=10:00:12',
    'Rows in the buffer: item=tea | 10:00:00–10:00:10 | item=tea n=5 ts=10:00:01',
    'Rows in the buffer: item=tea | 10:00:10–10:00:20 | item=tea n=5 ts=10:00:16',
  ];
  expect(heldAfter(steps.slice(0, 3)).held).toEqual(buffered);
  expect(heldAfter(steps.slice(0, 4)).removed).toEqual(buffered);
  expect(heldAfter(steps).held).toEqual([]);
});

test('a step records only the entries that it changed', async () => {
  const rows = Array.from({ length: 50 }, (_, n) => `a,${n}`);
  const { trace } = await traced({
    schema: 'CREATE TABLE t (k STRING, n INT)',
    data: { t: ['k,n', ...rows].join('\n') },
    query: 'SELECT k, COUNT(DISTINCT n) AS sizes FROM t GROUP BY k',
  });
  expect(trace.steps[49].state).toEqual([
    {
      operator: 1,
      put: expect.arrayContaining([
        { id: expect.any(Number), section: 0, key: ['a'], values: ['50'] },
        { id: 50, section: 1, key: ['a'], values: ['49'] },
      ]),
      rows: 1,
    },
  ]);
  expect(trace.steps[49].state[0].put).toHaveLength(2);
});
