import { CLOSE } from '@streamfiddle/core/rooms';
import { apiClient, sharedStack, until } from '@streamfiddle/testing';
import { io } from 'socket.io-client';
import { expect, it, onTestFinished } from 'vitest';
import { join as joinRoom } from '../rooms/room-client.fixture';
import { MARKDOWN, opens, roomOf, startClass, workOn } from './class.fixture';

const api = apiClient();

it('keeps solutions from learners until the trainer reveals one', async () => {
  const { code, base, lesson, trainer, learners, exercise } = await startClass('Ann');
  const [ann] = learners;
  const room = await roomOf(ann, exercise);
  const everything = async () =>
    JSON.stringify([
      await ann.view(),
      await api.get(`/api/workshops/${code.toLowerCase()}`),
      await api.get(`/api/lessons/${lesson.id}`),
      await api.get(`/api/rooms/${room.id}`, room),
      await ann.get('/markdown'),
      await ann.get('/results'),
      await api.get(`/api/lessons/${lesson.id}/markdown`, ann),
    ]);
  expect(await everything()).not.toMatch(/marmalade|31337|Twice/);
  expect((await ann.put('', { reveal: exercise })).status).toBe(403);
  expect((await api.put(base, { reveal: exercise })).status).toBe(401);
  // A workshop of one's own would be a way to become the trainer.
  expect((await api.post('/api/workshops', { lesson: lesson.id })).status).toBe(401);

  await trainer.put('', { reveal: exercise });
  expect((await ann.view()).solutions[exercise].query).toContain('marmalade');
  expect(await everything()).not.toContain('31337');
  expect((await trainer.get('/markdown')).body).toBe(MARKDOWN);
});

it('gives each learner a pad that comes back, which only a partner and the trainer share', async () => {
  const { trainer, learners, join, exercise } = await startClass('Ann', 'Bob');
  const [ann, bob] = learners;
  const [own, again] = await Promise.all([roomOf(ann, exercise), roomOf(ann, exercise)]);
  const bobs = await roomOf(bob, exercise);
  const { pad } = await ann.view();
  expect(again).toEqual(own);
  expect(bobs.id).not.toBe(own.id);
  expect((await roomOf(trainer, exercise, pad)).id).toBe(own.id);
  expect((await bob.post('/rooms', { page: exercise, pad })).status).toBe(403);

  await bob.put('/me', { partner: pad.toLowerCase() });
  const cho = await join({ name: 'Cho', partner: pad });
  for (const seat of [bob, cho]) expect((await roomOf(seat, exercise)).id).toBe(own.id);
  expect((await ann.view()).partners).toEqual(['Bob', 'Cho']);
  await bob.put('/me', { partner: null });
  expect(await roomOf(bob, exercise)).toEqual(bobs);
});

it('shuts a removed learner out of every pad, while their partner works on', async () => {
  const { trainer, learners, exercise, prediction } = await startClass('Ann', 'Bob');
  const [ann, bob] = learners;
  await roomOf(trainer, exercise);
  const own = await roomOf(bob, exercise);
  await bob.put('/me', { partner: (await ann.view()).pad });
  const [shared, anns] = [await roomOf(bob, exercise), await roomOf(ann, exercise)];
  const { links } = (await api.get(`/api/rooms/${shared.id}`, shared)).body;
  const known = [
    own,
    shared,
    await roomOf(bob, prediction),
    (await bob.view()).trainerRoom,
    { id: shared.id, token: links.editToken },
  ];
  const [leaving, staying] = await Promise.all(
    [shared, anns].map(({ id, token }) => joinRoom(id, token)),
  );
  expect(await Promise.all(known.map(opens))).not.toContain(false);

  await trainer.delete(`/learners/${bob.id}`);
  expect(await Promise.all(known.map(opens))).not.toContain(true);
  await until(() => leaving.closedWith === CLOSE.unauthorized);
  staying.query.insert(0, '-- still here\n');
  await staying.saved();
  expect((await api.get(`/api/rooms/${anns.id}`, anns)).body.query).toContain('still here');
  expect(await opens((await ann.view()).trainerRoom)).toBe(true);
});

it("opens a partner's pad only while the two are a pair", async () => {
  const { learners, exercise } = await startClass('Ann', 'Bob');
  const [ann, bob] = learners;
  const { pad } = await ann.view();
  await bob.put('/me', { partner: pad });
  const shared = await roomOf(bob, exercise);
  await bob.put('/me', { partner: null });
  expect(await opens(shared)).toBe(false);
  await bob.put('/me', { partner: pad });
  expect(await opens(await roomOf(bob, exercise))).toBe(true);
});

it("lets learners watch the trainer's pad, and not run it", async () => {
  const { trainer, learners, exercise } = await startClass('Ann');
  const { id } = await roomOf(trainer, exercise);
  const { trainerRoom } = await learners[0].view();
  expect(trainerRoom.id).toBe(id);
  expect((await api.post(`/api/rooms/${id}/runs`, { query: 'SELECT 1' }, trainerRoom)).status).toBe(
    403,
  );
});

it('pushes a fiddle as a new page, leaving the work on the old one', async () => {
  const { trainer, learners, exercise } = await startClass('Ann');
  const before = await roomOf(learners[0], exercise);
  const { body } = await trainer.post('/fiddles', { query: 'SELECT 42', title: 'Look' });
  expect(await learners[0].view()).toMatchObject({ page: body.page, pushed: [{ title: 'Look' }] });
  const pushed = await roomOf(learners[0], body.page);
  const queryOf = async (room) => (await api.get(`/api/rooms/${room.id}`, room)).body.query;
  expect([await queryOf(pushed), await queryOf(before)]).toEqual(['SELECT 42', 'TABLE t']);
});

it('puts errors, verdicts and votes on the board and in the CSV', async () => {
  const { trainer, learners, exercise, prediction } = await startClass('=Ann()', 'Bob', 'Cho');
  const [ann, bob, cho] = learners;
  const room = await roomOf(cho, exercise);
  await Promise.all([
    ann.post('/attempts', { page: exercise, query: 'SELECT n + n FROM t' }),
    bob.post('/attempts', { page: exercise, query: 'SELECT n * n FROM t' }),
    api.post(`/api/rooms/${room.id}/runs`, { query: 'TABLE nope' }, room),
  ]);
  await until(async () => (await workOn(trainer, exercise))[2].status === 'stuck');
  expect(await workOn(trainer, exercise)).toMatchObject([
    { status: 'passed', attempts: 1 },
    {
      status: 'stuck',
      trouble: { kind: 'wrong', message: expect.stringContaining('hidden data') },
    },
    { status: 'stuck', trouble: { kind: 'error', message: expect.stringContaining('nope') } },
  ]);
  expect((await ann.view()).explanationsHtml[exercise]).toContain('Twice');

  await api.post(`/api/rooms/${room.id}/runs`, { query: 'SELECT 1' }, room);
  await until(async () => (await workOn(trainer, exercise))[2].status === 'working');

  for (const [seat, choice] of [
    [ann, 0],
    [ann, 1],
    [bob, 0],
  ]) {
    await seat.post('/votes', { page: prediction, choice });
  }
  expect((await ann.view()).tallies).toEqual({});
  await trainer.put('', { reveal: prediction });
  expect((await ann.view()).tallies[prediction]).toEqual([1, 1]);
  expect((await cho.post('/votes', { page: prediction, choice: 1 })).body.code).toBe('VOTE_CLOSED');

  const rows = (await trainer.get('/results')).body.trim().split(/\r?\n/);
  expect(rows).toEqual([
    'learner,partners,lesson,page,kind,status,attempts,passed_at,trouble,answer',
    expect.stringMatching(
      /^'=Ann\(\),,Doubling,Double,exercise,passed,1,20.*,,SELECT n \+ n FROM t$/,
    ),
    expect.stringContaining('Next,prediction,right'),
    expect.stringContaining('Bob,,Doubling,Double,exercise,stuck,1,,"Right on the visible'),
    expect.stringContaining('Next,prediction,wrong'),
    'Cho,,Doubling,Double,exercise,working,0,,,',
    expect.stringContaining('Next,prediction,no vote'),
  ]);
});

it("stops a pad's open run when it starts one on another page", async () => {
  const { learners, exercise, prediction } = await startClass('Ann');
  const endless = {
    query: "CREATE TABLE g (n INT) WITH ('connector'='datagen', 'rows-per-second'='1'); TABLE g",
  };
  const [first, second] = [
    await roomOf(learners[0], exercise),
    await roomOf(learners[0], prediction),
  ];
  const { body: run } = await api.post(`/api/rooms/${first.id}/runs`, endless, first);
  await until(async () => (await api.get(`/api/runs/${run.id}`)).body.status === 'running');
  await api.post(`/api/rooms/${second.id}/runs`, { query: 'SELECT 1' }, second);
  expect((await api.awaitRun(run.id)).stopReason).toBe('user');
});

it('lines hands up in order, and shows who is there', async () => {
  const { code, trainer, learners } = await startClass('Ann', 'Bob');
  const [ann, bob] = learners;
  const board = async (field) => (await trainer.view()).pads.map((pad) => pad.learners[0][field]);
  const socket = io(sharedStack().url, { transports: ['websocket'] });
  onTestFinished(() => void socket.close());
  expect(await socket.emitWithAck('workshop:watch', { code, token: 'no' })).toMatchObject({
    ok: false,
  });
  expect(await socket.emitWithAck('workshop:watch', { code, token: bob.token })).toEqual({
    ok: true,
  });
  await until(async () => (await board('present')).join() === 'false,true');

  for (const seat of [bob, ann, bob]) await seat.put('/me', { handRaised: true });
  expect(await board('hand')).toEqual([2, 1]);
  const heard = new Promise((resolve) => socket.once('workshop:changed', resolve));
  await trainer.delete(`/learners/${bob.id}/hand`);
  await heard;
  expect(await board('hand')).toEqual([1, null]);

  socket.close();
  await until(async () => (await board('present')).join() === 'false,false');
  await trainer.delete(`/learners/${bob.id}`);
  expect((await bob.get('')).status).toBe(403);
});

it('refuses what does not exist, and changes nothing', async () => {
  const { base, trainer, learners, exercise, prediction } = await startClass('Ann');
  const before = await trainer.view();
  const refusals = await Promise.all([
    api.get('/api/workshops/NOSUCH'),
    api.post(`${base}/learners`, { name: 'Bob', partner: '0000' }),
    trainer.put('', { page: 'windows/rushes', paced: false }),
    trainer.put('', { projector: { show: 'pad', pad: '0000', page: exercise } }),
    learners[0].post('/votes', { page: prediction, choice: 2 }),
    learners[0].post('/attempts', { page: prediction, query: 'SELECT 1' }),
    api.post(`${base}/learners`, { name: '  ' }),
  ]);
  expect(refusals.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404, 404, 400]);
  expect(await trainer.view()).toEqual(before);
});
