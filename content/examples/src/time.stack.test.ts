import { RunState } from '@streamfiddle/core/runs';
import { formatEventTime, parseEventTime } from '@streamfiddle/core/trace';
import { lineageOf } from '@streamfiddle/insight/lineage';
import { buildTimeline, narrate, neededInput } from '@streamfiddle/insight/timeline';
import { apiClient, openRun, runFiddle } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';
import { lateRows } from './late-rows';
import { missingRevenue } from './missing-revenue';
import { outerJoin } from './outer-join';
import { quietPartition } from './quiet-partition';
import { retractions } from './retractions';
import { silentWindow } from './silent-window';
import { waitingJoin } from './waiting-join';

const line = ({ kind, values }) =>
  [kind, ...values]
    .map(String)
    .join(' ')
    .replace(/2024-01-01 |\.000/g, '');

async function play(example) {
  const api = apiClient();
  const { id } = await api.startRun({ ...example, trace: true });
  const state = new RunState();
  for (const event of await api.events(id)) state.apply(event);
  expect(state.error).toBeNull();
  const { trace, jobs, results } = state;
  return buildTimeline({
    ...trace,
    operators: jobs[trace.job].operators,
    changelog: results[trace.result].changelog,
    lineage: lineageOf(state),
  });
}

test.each([
  {
    example: silentWindow,
    table: 'clicks',
    partition: null,
    watermark: '10:00:09',
    needs: '10:00:11.999',
    releases: '+I 10:00:00 3',
  },
  {
    example: quietPartition,
    table: 'readings',
    partition: '1',
    watermark: '10:00:03',
    needs: '10:00:11.999',
    releases: '+I 10:00:00 19',
  },
  {
    example: waitingJoin,
    table: 'rates',
    partition: null,
    watermark: '10:00:07',
    needs: '10:00:13.000',
    releases: '+I 2 50 1.12',
  },
])(
  '$example.id asks for the very millisecond that releases a result',
  async ({ example, table, partition, watermark, needs, releases }) => {
    const run = await openRun(example);
    onTestFinished(run.close);
    await expect
      .poll(() => run.state.waiting)
      .toMatchObject([{ table, partition, needs: `2024-01-01 ${needs}` }]);
    const [waiting] = run.state.waiting;
    expect(waiting.message).toContain(`${table} is 2024-01-01 ${watermark}`);

    const { inputs, steps } = run.state.trace;
    const { changelog } = run.state.results[0];
    const before = changelog.length;
    const earlier = formatEventTime(parseEventTime(waiting.needs) - 1);
    await run.send(neededInput({ ...waiting, needs: earlier }, inputs, steps));
    expect(changelog.slice(before)).toEqual([]);
    await run.send(neededInput(waiting, inputs, steps));
    expect(changelog.slice(before).map(line)).toEqual([releases]);
  },
);

test('an idle timeout frees the quiet partition’s windows, in a step of its own', async () => {
  const query = quietPartition.query.replace('-- SET', 'SET').replace("'3 s'", "'300 ms'");
  const run = await openRun({ ...quietPartition, query });
  onTestFinished(run.close);
  const { trace, results } = await run.until((state) => state.trace.steps.at(-1).rowsAfter > 0);
  expect(trace.steps.find(({ rowsAfter }) => rowsAfter > 0)).toMatchObject({
    event: 'idle',
    partition: '1',
  });
  expect(results[0].changelog.map(line)).toEqual(['+I 10:00:00 19', '+I 10:00:10 21']);
});

test('of two late clicks, only the one whose window has closed is dropped', async () => {
  const timeline = await play(lateRows);
  const late = timeline.moments.filter(({ lateness }) => lateness && lateness !== 'on-time');
  expect(late.map(({ step, lateness }) => [step.values[0], lateness])).toEqual([
    ['/blog', 'counted'],
    ['/shop', 'dropped'],
  ]);
  expect(narrate(late[1], timeline)).toBe(
    'A row stamped 10:00:08 arrives in clicks. It is late and its window, 10:00:00–10:00:10, has closed, so Flink drops it.',
  );
  expect(
    timeline.outputs.map(({ change, step }) => [line(change), timeline.moments[step].step.event]),
  ).toEqual([
    ['+I 10:00:00 3', 'row'],
    ['+I 10:00:10 3', 'row'],
    ['+I 10:00:20 1', 'end'],
  ]);
});

function pairsOf({ outputs, moments }) {
  return outputs
    .filter(({ index, partner }) => partner > index)
    .map(
      ({ change, partner, step }) =>
        `${moments[step].step.table} #${moments[step].rowNumber}: ${line(change)} → ${line(outputs[partner].change)}`,
    );
}

test('each retraction of a count is paired with the row that replaces it', async () => {
  const timeline = await play(retractions);
  expect(pairsOf(timeline)).toEqual([
    'orders #2: -U unpaid 1 → +U unpaid 2',
    'payments #1: -U unpaid 2 → +U unpaid 1',
    'payments #2: -U card 1 → +U card 2',
  ]);
  const deleted = timeline.outputs.find(({ change }) => change.kind === '-D');
  expect(timeline.outputs[deleted.retracts]).toMatchObject({
    step: 2,
    change: { kind: '+U', values: ['unpaid', '1'] },
  });
});

test('an outer join’s padded row is paired with the joined one', async () => {
  expect(pairsOf(await play(outerJoin))).toEqual([
    'shipments #1: -D 1 kettle null → +I 1 kettle van',
  ]);
});

test('the missing revenue is all there once its three faults are mended', async () => {
  const { schema, query } = missingRevenue;
  const mended = {
    schema: schema.replace("'2 h'", "'1 d'").replace("'1' MINUTE", "'5' MINUTE"),
    query: query.replace('<>', 'IS DISTINCT FROM'),
  };
  const totals = async (changes) =>
    Object.fromEntries((await runFiddle({ ...missingRevenue, ...changes })).results[0].table);
  expect(await totals({})).toEqual({ north: '85', south: '40' });
  expect(await totals(mended)).toEqual({ north: '150', south: '65' });
});
