import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { apiClient, runFiddle, startRun, watchRun } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';
import { ranMode } from '../results/ran-mode';
import { tableAsOf } from '../results/table-as-of';
import { sameInput } from './same-input';
import { variantsOf } from './variants';

const at = (second) => `2024-01-01 10:00:${second}.000`;
const clicks = (options = '') =>
  `CREATE TABLE clicks (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts) ${options};`;
const SUM = 'SELECT COUNT(*), SUM(n) FROM clicks';

async function begin(request) {
  const fiddle = fiddleSchema.parse({ query: SUM, ...request });
  const ticket = await startRun({ ...fiddle, trace: true });
  const watcher = await watchRun(ticket.id);
  const input = (varies) =>
    sameInput(watcher.state, fiddle, watcher.state.results.length - 1, varies);
  return { fiddle, ticket, watcher, input };
}

/** The final tables of the run and of its variant in the other mode. */
async function bothModes({ fiddle, watcher: { state }, input }) {
  const [variant] = variantsOf(fiddle, ranMode(state, 0));
  const { data, changes } = input('mode');
  const other = await runFiddle({ ...variant.fiddle, data, keepOpen: false });
  const [result] = state.results;
  const ours = tableAsOf(result, Math.min(changes, result.changelog.length)).rows();
  return { ours: ours.map(({ values }) => values), theirs: other.results[0] };
}

describe.concurrent('the input of a variant', () => {
  test('holds the events that were sent, and ends where the input was ended', async () => {
    const run = await begin({
      schema: `SET 'execution.runtime-mode' = 'streaming'; ${clicks()}`,
      data: { clicks: `n,ts\n1,${at(10)}` },
      keepOpen: true,
    });
    await apiClient().sendInput(run.ticket, { table: 'clicks', values: [2, at(11)] });
    await run.watcher.until(({ trace }) => trace?.steps.length === 2);
    expect(run.input('delay').open).toBe(true);
    await apiClient().sendInput(run.ticket, { table: 'clicks', watermark: at(30) });
    await apiClient().sendInput(run.ticket, { end: true });
    await run.watcher.ended();
    expect(run.input('mode').open).toBe(false);
    expect(run.input('delay').reason).toContain('A watermark was sent');
    const { ours, theirs } = await bothModes(run);
    expect(ours).toEqual([['2', '3']]);
    expect(theirs.changelog).toEqual([{ kind: '+I', values: ['2', '3'] }]);
  });

  test('holds the rows that a stand-in topic had made up when it was stopped', async () => {
    const run = await begin({ schema: clicks("WITH ('connector' = 'kafka')") });
    await run.watcher.until(({ trace }) => trace?.steps.length > 102);
    expect(run.input('mode').reason).toContain('Stop the run');
    await apiClient().post(`/api/runs/${run.ticket.id}/stop`, undefined, run.ticket);
    await run.watcher.ended();
    const { ours, theirs } = await bothModes(run);
    expect(Number(ours[0][0])).toBeGreaterThan(102);
    expect(theirs.table).toEqual(ours);
  });

  test('cannot be had from a random generator, even by way of another table', async () => {
    const generator = (options) =>
      `CREATE TABLE g (n INT) WITH ('connector' = 'datagen', ${options});
      CREATE TABLE clicks (n INT); INSERT INTO clicks SELECT n FROM g`;
    const random = await begin({ schema: generator("'number-of-rows' = '2'") });
    const counted = await begin({
      schema: generator(
        "'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '2'",
      ),
    });
    await Promise.all([random.watcher.ended(), counted.watcher.ended()]);
    expect(random.input('mode').reason).toContain('g gives each run other random rows');
    expect(counted.input('mode')).toMatchObject({ data: {}, open: false });
  });
});
