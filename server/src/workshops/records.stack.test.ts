import { readCsv } from '@streamfiddle/table-data/cells';
import { apiClient, until } from '@streamfiddle/testing';
import { expect, it } from 'vitest';
import { join as joinRoom } from '../rooms/room-client.fixture';
import { opens, roomOf, startClass, workOn } from './class.fixture';

const api = apiClient();
const [RIGHT, WRONG] = ['SELECT n + n FROM t', 'SELECT n FROM t'];

/** Each learner's result in the export, once it is seen to be the board's. */
async function results({ trainer, exercise }) {
  const { rows } = readCsv((await trainer.get('/results')).body);
  const exported = rows.filter((row) => row[4] === 'exercise');
  const board = (await trainer.view()).pads.flatMap(({ learners }) => learners);
  const onBoard = board.map(({ name, work }) => {
    const { status = 'not started', attempts = 0 } = work[exercise] ?? {};
    return [name, `${status} ${attempts}`];
  });
  const summary = Object.fromEntries(exported.map((row) => [row[0], `${row[5]} ${row[6]}`]));
  expect(summary).toEqual(Object.fromEntries(onBoard));
  return summary;
}

it("keeps a pass that was earned in a partner's pad", async () => {
  const taught = await startClass('Ann', 'Bob');
  const {
    trainer,
    learners: [ann, bob],
    exercise,
  } = taught;
  await bob.put('/me', { partner: (await ann.view()).pad });
  await ann.post('/attempts', { page: exercise, query: RIGHT });
  await bob.put('/me', { partner: null });

  expect(await results(taught)).toEqual({ Ann: 'passed 1', Bob: 'passed 1' });
  expect(await workOn(trainer, exercise)).toMatchObject([
    { status: 'passed' },
    { status: 'passed' },
  ]);
  expect((await bob.view()).passed).toEqual([exercise]);
  expect((await trainer.get('/results')).body).toContain('Bob,Ann,Doubling,Double,exercise,passed');
});

it('gives no pass for joining someone who has passed, until the pair passes', async () => {
  const taught = await startClass('Ann', 'Bob', 'Cho');
  const {
    trainer,
    learners: [ann, bob, cho],
    exercise,
  } = taught;
  await ann.post('/attempts', { page: exercise, query: RIGHT });
  await bob.post('/attempts', { page: exercise, query: WRONG });
  const { pad } = await ann.view();
  for (const guest of [bob, cho]) await guest.put('/me', { partner: pad });

  expect(await results(taught)).toEqual({ Ann: 'passed 1', Bob: 'stuck 1', Cho: 'not started 0' });
  expect(await workOn(trainer, exercise)).toMatchObject([{ status: 'stuck' }]);
  expect(await bob.view()).toMatchObject({ passed: [] });
  expect((await bob.view()).explanationsHtml).toEqual({});

  await bob.post('/attempts', { page: exercise, query: RIGHT });
  expect(await results(taught)).toEqual({ Ann: 'passed 1', Bob: 'passed 2', Cho: 'passed 1' });
});

it('lets the owner of a pad end a pairing', async () => {
  const {
    learners: [ann, bob],
    exercise,
  } = await startClass('Ann', 'Bob');
  const own = await roomOf(bob, exercise);
  await bob.put('/me', { partner: (await ann.view()).pad });
  const shared = await roomOf(bob, exercise);
  await ann.put('/me', { partner: null });

  expect(await bob.view()).toMatchObject({ visiting: false, partners: [] });
  expect(await roomOf(bob, exercise)).toEqual(own);
  expect([await opens(shared), await opens(await roomOf(ann, exercise))]).toEqual([false, true]);
});

it("counts nothing that the trainer does in a learner's pad", async () => {
  const taught = await startClass('Ann', 'Bob');
  const {
    trainer,
    learners: [ann, bob],
    exercise,
  } = taught;
  const visited = await roomOf(trainer, exercise, (await ann.view()).pad);
  const fail = async (room) => {
    const { body } = await api.post(`/api/rooms/${room.id}/runs`, { query: 'TABLE nope' }, room);
    expect((await api.awaitRun(body.id)).status).toBe('failed');
  };
  await fail(visited);
  // Bob's error comes later, so once it is on the board the trainer's would be too.
  await fail(await roomOf(bob, exercise));
  await until(async () => (await workOn(trainer, exercise))[1].status === 'stuck');
  expect(await results(taught)).toEqual({ Ann: 'not started 0', Bob: 'stuck 0' });
});

it('makes one page of a repeated push, and takes it back from all who have not worked in it', async () => {
  const {
    trainer,
    learners: [ann, bob],
    exercise,
  } = await startClass('Ann', 'Bob');
  const push = () => trainer.post('/fiddles', { query: 'SELECT 42' });
  const pushes = await Promise.all([push(), push()]);
  expect(pushes.map(({ body }) => body.page)).toEqual(['pushed/1', 'pushed/1']);

  const [anns] = [await roomOf(ann, 'pushed/1'), await roomOf(bob, 'pushed/1')];
  const editing = await joinRoom(anns.id, anns.token);
  editing.query.insert(0, '-- mine\n');
  await editing.saved();
  expect((await ann.delete('/fiddles/1')).status).toBe(403);
  expect((await trainer.delete('/fiddles/99999999999')).status).toBe(404);
  await trainer.delete('/fiddles/1');
  expect(await ann.view()).toMatchObject({ page: exercise, pushed: [{ page: 'pushed/1' }] });
  expect(await bob.view()).toMatchObject({ page: exercise, pushed: [] });
  expect((await push()).body.page).toBe('pushed/2');
});

it('gives a learner who lost their link a new one, to the same pad', async () => {
  const {
    base,
    trainer,
    learners: [ann],
  } = await startClass('Ann');
  const before = await ann.view();
  expect((await ann.post(`/learners/${ann.id}/token`)).status).toBe(403);
  const { body: renewed } = await trainer.post(`/learners/${ann.id}/token`);
  expect((await api.get(base, renewed)).body).toEqual(before);
  expect((await ann.get('')).status).toBe(403);
});

it("goes back to an imported lesson on the trainer's token alone", async () => {
  const { lesson, trainer } = await startClass();
  await trainer.put('', { lesson: 'joins' });
  expect((await trainer.get('/lessons')).body).toEqual([
    { id: lesson.id, title: 'Doubling' },
    { id: 'joins', title: 'Joins' },
  ]);
  await trainer.put('', { lesson: lesson.id });
  expect((await trainer.view()).title).toBe('Doubling');
});

it.each(['  ', '\u200b\u3164'])('asks in plain words for a name in place of %j', async (name) => {
  const { base } = await startClass();
  const { status, body } = await api.post(`${base}/learners`, { name });
  expect([status, body.error]).toEqual([400, expect.stringContaining('Type your name, so that')]);
});

it('joins once, and starts one workshop, however often the request is resent', async () => {
  const { base, trainer } = await startClass();
  const twice = async (path, body) => {
    const headers = { 'idempotency-key': crypto.randomUUID() };
    const [first, second] = await Promise.all([1, 2].map(() => api.post(path, body, { headers })));
    expect([first.status, second.body]).toEqual([201, first.body]);
  };
  await twice(`${base}/learners`, { name: 'Ann' });
  await twice('/api/workshops', { lesson: 'joins' });
  expect((await trainer.view()).pads).toHaveLength(1);
});
