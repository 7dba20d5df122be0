import { apiClient, sortedRows, until, watchRun } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { createRoom, followRoom, join } from './room-client.fixture';

const api = apiClient();

const numbers = (options) =>
  `CREATE TABLE t (n INT) WITH ('connector' = 'datagen', 'fields.n.kind' = 'sequence',
    'fields.n.start' = '1', ${options})`;
const ENDLESS = {
  schema: numbers("'fields.n.end' = '10000', 'rows-per-second' = '5'"),
  query: 'SELECT n FROM t',
};

async function press(room, body?) {
  const answer = await api.post(`/api/rooms/${room.id}/runs`, body, { token: room.editToken });
  expect(answer.status).toBe(202);
  return answer.body;
}

const history = async (room, rest = '') =>
  (await api.get(`/api/rooms/${room.id}/versions${rest}`, { token: room.viewToken })).body;

test('presses made together start one run, and the room is told whose it is', async () => {
  const room = await createRoom();
  const follower = await followRoom(room.id, room.viewToken);
  const presses = await Promise.all(
    ['Ann', 'Bob', 'Cy'].map((by) => press(room, { ...ENDLESS, by })),
  );
  const [run] = presses;
  expect(presses.map(({ id }) => id)).toEqual([run.id, run.id, run.id]);
  await expect
    .poll(() => follower.state.latest)
    .toMatchObject({
      number: 1,
      runId: run.id,
      by: expect.stringMatching(/^(Ann|Bob|Cy)$/),
    });

  await api.stopRun(run);
  const again = await press(room, ENDLESS);
  expect(again.id).not.toBe(run.id);
  await api.stopRun(again);
});

test('a press joins a run that its browser had not heard of, and replaces one that it had', async () => {
  const room = await createRoom();
  const first = await press(room, { ...ENDLESS, after: null });
  expect((await press(room, { query: 'SELECT 1', after: null })).id).toBe(first.id);

  const second = await press(room, { query: 'SELECT 2', after: first.id });
  expect((await api.awaitRun(second.id)).results[0].table).toEqual([['2']]);
  expect(await api.awaitRun(first.id)).toMatchObject({ status: 'stopped' });
  const saved = await api.get(`/api/rooms/${room.id}`, { token: room.viewToken });
  expect(saved.body.runId).toBe(second.id);
});

test('each run is a version, and restoring one keeps the text that it replaces', async () => {
  const room = await createRoom({ query: 'SELECT 1', mode: 'batch' });
  const editor = await join(room.id, room.editToken);
  const follower = await followRoom(room.id, room.viewToken);
  const run = await press(room);
  expect((await api.awaitRun(run.id)).results[0].table).toEqual([['1']]);
  editor.document.replace({ ...editor.document.read(), query: 'never run', mode: 'streaming' });
  await editor.saved();

  const restore = (number) =>
    api.post(`/api/rooms/${room.id}/versions/${number}/restore`, undefined, {
      token: room.editToken,
    });
  expect((await restore(1)).status).toBe(204);
  await editor.shows('SELECT 1');
  expect(editor.document.mode).toBe('batch');
  expect(await history(room)).toMatchObject([
    { number: 2, runId: null, excerpt: 'never run' },
    { number: 1, runId: run.id, excerpt: 'SELECT 1' },
  ]);
  expect(await history(room, '/2')).toMatchObject({ query: 'never run', mode: 'streaming' });
  await until(() => follower.topics.includes('history'));
  expect((await restore(9)).status).toBe(404);
});

test('thirty viewers, some late and some dropping out, fold one job to the same table', async () => {
  const room = await createRoom();
  const { id } = await press(room, {
    schema: numbers("'fields.n.end' = '600', 'rows-per-second' = '200'"),
    query: 'SELECT MOD(n, 3), COUNT(*) FROM t GROUP BY MOD(n, 3)',
    fresh: true,
  });
  const rowsOf = ({ results }) => results[0]?.changelog.length ?? 0;

  async function view(index) {
    const { state } = await followRoom(room.id, room.viewToken);
    const watcher = await watchRun(state.latest.runId);
    if (index % 3 > 0) return watcher.ended();
    await watcher.until((folded) => rowsOf(folded) > 10 * index);
    watcher.close();
    const resumed = await watchRun(id, { after: watcher.state.seq });
    await resumed.ended();
    const received = [...watcher.events, ...resumed.events];
    expect(received.map(({ seq }) => seq)).toEqual(received.map((_, at) => at + 1));
    for (const event of resumed.events) watcher.state.apply(event);
    return watcher.state;
  }

  const stalled = (await followRoom(room.id, room.viewToken)).socket;
  const unacknowledged = [];
  stalled.on('run:events', ({ events }) => unacknowledged.push(...events));
  await stalled.emitWithAck('run:watch', { runId: id, after: 0 });

  const early = Array.from({ length: 20 }, (_, index) => view(index));
  const clock = await watchRun(id);
  await clock.until((state) => rowsOf(state) > 400);
  const late = Array.from({ length: 10 }, (_, index) => view(20 + index));
  const [final, ...states] = await Promise.all([clock.ended(), ...early, ...late]);

  expect(final.jobs).toHaveLength(1);
  for (const { results } of states) {
    expect(results[0].changelog).toEqual(final.results[0].changelog);
    expect(sortedRows(results[0].table.rows().map(({ values }) => values))).toEqual([
      ['0', '200'],
      ['1', '200'],
      ['2', '200'],
    ]);
  }
  // The rest stays in the log: the server has buffered nothing more for it.
  expect(unacknowledged.length).toBeLessThan(final.seq);
});
