import { apiClient } from '@streamfiddle/testing';
import { expect, it } from 'vitest';
import { roomOf, startClass } from './class.fixture';

const api = apiClient();

async function startVote(...names) {
  const taught = await startClass(...names);
  const { trainer, prediction: page, lesson } = taught;
  await trainer.put('', { page });
  return {
    ...taught,
    vote: (seat, choice) => seat.post('/votes', { page, choice }),
    outcome: async (seat) => (await seat.get(`/outcome?page=${page}`)).body,
    fromLesson: async (asker) =>
      (await api.get(`/api/lessons/${lesson.id}/pages/next/outcome`, asker)).body,
  };
}

const HELD = { code: 'VOTE_OPEN', error: expect.stringContaining('voting') };
const SHOWN = { choice: 1, changes: [{ kind: '+I', values: ['2'] }] };

it('keeps the outcome from the class until the vote closes', async () => {
  const {
    lesson,
    trainer,
    learners: [ann],
    prediction,
    vote,
    outcome,
    fromLesson,
  } = await startVote('Ann');
  await roomOf(trainer, prediction);
  await vote(ann, 0);
  const answers = () =>
    Promise.all([outcome(ann), outcome(trainer), fromLesson(ann), fromLesson()]);
  expect(await answers()).toEqual([HELD, HELD, HELD, HELD]);
  expect(await ann.view()).toMatchObject({ trainerRoom: null, answered: [], finalVotes: [] });
  expect(await fromLesson(lesson)).toMatchObject(SHOWN);

  await trainer.put('', { reveal: prediction });
  expect(await answers()).toMatchObject([SHOWN, SHOWN, SHOWN, SHOWN]);
  expect((await ann.view()).trainerRoom).not.toBeNull();
});

it('gives neither the answer nor a second vote when the pace is switched off and on', async () => {
  const {
    trainer,
    learners: [ann, bob],
    prediction,
    vote,
    outcome,
    fromLesson,
  } = await startVote('Ann', 'Bob');
  await vote(ann, 0);
  await trainer.put('', { paced: false });
  await Promise.all([vote(ann, 1), vote(bob, 0)]);
  expect([await outcome(ann), await outcome(bob), await fromLesson(ann)]).toEqual([
    HELD,
    HELD,
    HELD,
  ]);

  await trainer.put('', { paced: true });
  for (const seat of [ann, bob]) expect((await vote(seat, 1)).body.code).toBe('VOTE_CLOSED');
  expect((await ann.view()).finalVotes).toEqual([prediction]);
  expect((await trainer.view()).tallies[prediction]).toEqual([2, 0]);
});

it('answers a roaming learner who has voted, and takes no other vote from them', async () => {
  const {
    trainer,
    learners: [ann, bob],
    prediction,
    vote,
    outcome,
  } = await startVote('Ann', 'Bob');
  await trainer.put('', { paced: false });
  await vote(ann, 0);
  expect([await outcome(ann), await outcome(bob)]).toMatchObject([SHOWN, HELD]);
  await trainer.put('', { paced: true });
  await vote(ann, 1);
  expect((await trainer.view()).tallies[prediction]).toEqual([1, 0]);
});

it('lets a held vote go once the trainer turns the page', async () => {
  const {
    trainer,
    learners: [ann],
    exercise,
    vote,
    outcome,
    fromLesson,
  } = await startVote('Ann');
  await vote(ann, 0);
  await trainer.put('', { paced: false });
  await trainer.put('', { page: exercise });
  expect([await outcome(ann), await fromLesson()]).toMatchObject([SHOWN, SHOWN]);
});

it('reopens a vote only for those who have not voted', async () => {
  const {
    trainer,
    learners: [ann, bob],
    prediction,
    vote,
  } = await startVote('Ann', 'Bob');
  await vote(ann, 0);
  await trainer.put('', { reveal: prediction });
  await trainer.put('', { conceal: prediction });
  expect([(await vote(ann, 1)).status, (await vote(bob, 1)).status]).toEqual([409, 204]);
  expect((await trainer.view()).tallies[prediction]).toEqual([1, 1]);
});

it("holds the course's own answer back from the class, and not from other readers", async () => {
  const {
    trainer,
    learners: [ann],
  } = await startClass('Ann');
  await trainer.put('', { lesson: 'late-data' });
  const path = '/api/lessons/late-data/pages/behind-the-watermark/outcome';
  expect((await api.get(path, ann)).body).toEqual(HELD);
  expect((await api.get(path)).body.choice).toBe(1);
});
