import type { ClassState, Learner, PageRecord, StoredWork, Vote } from '@streamfiddle/db/workshops';
import type { Lesson } from '@streamfiddle/teaching/lessons';
import {
  padWork,
  pageKey,
  PUSHED,
  splitPageKey,
  TRAINER_PAD,
  type BoardLearner,
  type BoardPad,
  type ClassView,
  type LearnerView,
  type PadRoom,
  type TrainerView,
  type Work,
} from '@streamfiddle/teaching/workshops';
import { padRoom } from './pad-access';
import { pushedPages } from './pages';
import type { WorkshopParts } from './parts';
import { personOf, type Seat } from './seats';
import { answeredPages, isFinal } from './votes';

export const PRESENCE_RENEWAL_MS = 15_000;
const PRESENT_MS = 3 * PRESENCE_RENEWAL_MS;

export function viewWork({ passedAt, runError, lastFailure, attempts }: PageRecord): Work {
  if (passedAt) return { status: 'passed', attempts, trouble: null };
  const trouble = runError === null ? lastFailure : { kind: 'error' as const, message: runError };
  return { status: trouble ? 'stuck' : 'working', attempts, trouble };
}

function votesOf(learner: Learner, votes: Vote[]): Record<string, number> {
  const own = votes.filter(({ learnerId }) => learnerId === learner.id);
  return Object.fromEntries(own.map(({ page, choice }) => [page, choice]));
}

type Answers = Pick<ClassView, 'solutions' | 'explanationsHtml' | 'tallies'>;

/** The one place where a solution leaves the server: to the trainer, or once it is revealed. */
function answersFor(seat: Seat, lesson: Lesson, passed: string[], votes: Vote[]): Answers {
  const { lessonId, revealed } = seat.workshop.state;
  const answers: Answers = { solutions: {}, explanationsHtml: {}, tallies: {} };
  for (const page of lesson.pages) {
    const key = pageKey(lessonId, page.id);
    const shown = seat.learner === null || revealed.includes(key);
    if (page.kind === 'exercise') {
      const { solution: query, solutionSchema: schema } = page.exercise;
      if (shown) answers.solutions[key] = { query, schema };
      if (shown || passed.includes(key)) answers.explanationsHtml[key] = page.explanationHtml;
    } else if (page.kind === 'prediction' && shown) {
      const cast = votes.filter((vote) => vote.page === key);
      answers.tallies[key] = page.choices.map(
        (_choice, index) => cast.filter(({ choice }) => choice === index).length,
      );
    }
  }
  return answers;
}

/** Errors on a page that shows one on purpose are no trouble. */
function isExpected(work: PageRecord, state: ClassState, lesson: Lesson): boolean {
  const page = lesson.pages.find(({ id }) => pageKey(state.lessonId, id) === work.page);
  return page?.kind === 'fiddle' && page.fails;
}

function viewPads(learners: Learner[], records: PageRecord[], votes: Vote[]): BoardPad[] {
  const hands = learners
    .filter(({ handRaisedAt }) => handRaisedAt)
    .sort((a, b) => Number(a.handRaisedAt) - Number(b.handRaisedAt));
  const viewLearner = (learner: Learner): BoardLearner => ({
    id: learner.id,
    name: learner.name,
    present: Date.now() - Number(learner.seenAt) < PRESENT_MS,
    page: learner.page,
    hand: learner.handRaisedAt ? hands.indexOf(learner) + 1 : null,
    votes: votesOf(learner, votes),
    work: Object.fromEntries(
      records.filter(({ person }) => person === learner.id).map((row) => [row.page, viewWork(row)]),
    ),
  });
  return [...new Set(learners.map(({ pad }) => pad))].map((id) => {
    const inPad = learners.filter(({ pad }) => pad === id).map(viewLearner);
    return { id, learners: inPad, work: padWork(inPad) };
  });
}

export async function viewWorkshop(
  parts: WorkshopParts,
  seat: Seat,
): Promise<LearnerView | TrainerView> {
  const { learner, pad } = seat;
  const { code, state } = seat.workshop;
  const [lesson, learners, votes, records, trainersWork] = await Promise.all([
    parts.library.find(state.lessonId),
    parts.learners.list(code),
    parts.learners.votes(code),
    parts.records.list(code, learner?.id),
    parts.work.find({ code, pad: TRAINER_PAD, page: state.page }),
  ]);
  const toWatch = async (watched: StoredWork | undefined): Promise<PadRoom | null> =>
    watched ? padRoom(parts, watched, learner, 'view') : null;
  const passed = records
    .filter((row) => row.person === personOf(seat) && row.passedAt)
    .map(({ page }) => page);
  const ownVotes = votes.filter(({ learnerId }) => learnerId === learner?.id);
  const answered = answeredPages(state, ownVotes);
  const kind = lesson.pages.find(({ id }) => pageKey(lesson.id, id) === state.page)?.kind;
  // A run in the trainer's pad would show the outcome.
  const voting = learner !== null && kind === 'prediction' && !answered.includes(state.page);
  const view: ClassView = {
    code,
    title: lesson.title,
    lessonId: state.lessonId,
    page: state.page,
    paced: state.paced,
    pushed: pushedPages(state, pad),
    revealed: state.revealed,
    trainerRoom: voting ? null : await toWatch(trainersWork),
    passed,
    ...answersFor(seat, lesson, passed, votes),
  };

  if (learner) {
    return {
      ...view,
      role: 'learner',
      id: learner.id,
      name: learner.name,
      pad,
      partners: learners
        .filter((other) => other.pad === pad && other.id !== learner.id)
        .map(({ name }) => name),
      visiting: pad !== learner.ownPad,
      handRaised: learner.handRaisedAt !== null,
      lastPage: learner.page,
      votes: votesOf(learner, votes),
      finalVotes: ownVotes.filter((vote) => isFinal(vote, state)).map(({ page }) => page),
      answered,
    };
  }

  const { projector } = state;
  const projected =
    projector.show === 'pad' ? await parts.work.find({ ...projector, code }) : undefined;
  const current = records
    .filter(({ page }) => [state.lessonId, PUSHED].includes(splitPageKey(page).lessonId))
    .map((row) => (isExpected(row, state, lesson) ? { ...row, runError: null } : row));
  return {
    ...view,
    role: 'trainer',
    projector,
    projectedRoom: await toWatch(projected),
    pads: viewPads(learners, current, votes),
  };
}
