import type { ClassState, Vote } from '@streamfiddle/db/workshops';
import type { Outcome } from '@streamfiddle/teaching/lessons';
import { pageKey } from '@streamfiddle/teaching/workshops';
import { notFound, Refusal } from '../http/refusal';
import { hashToken, matchesHash } from '../http/tokens';
import { predict } from '../lessons/predictions';
import type { OutcomeRequest } from '../lessons/routes';
import { callerOf } from './pads';
import { findClassPage } from './pages';
import type { WorkshopParts } from './parts';
import type { Attendee, Seat } from './seats';

/** A class that was left on a question must not keep its answer from other readers for good. */
const VOTE_LASTS_MS = 60 * 60_000;

/** In a paced class a vote can change, until the pace changes or an answer is shown. */
export function isFinal(vote: Vote, { paced, round = 0 }: ClassState): boolean {
  return !paced || vote.round !== round;
}

/** The pages whose answer a learner with these votes may see. A roaming class sees it on voting. */
export function answeredPages({ paced, revealed, heldVote }: ClassState, own: Vote[]): string[] {
  const voted = paced ? [] : own.map(({ page }) => page).filter((page) => page !== heldVote);
  return [...new Set([...revealed, ...voted])];
}

/** What becomes of the votes when the trainer moves the class from one state to the next. */
export function votingAfter(
  before: ClassState,
  after: ClassState,
  hasVotes: (page: string) => boolean,
): Pick<ClassState, 'round' | 'heldVote'> {
  const { round = 0 } = before;
  const ends = before.paced !== after.paced || before.revealed.join() !== after.revealed.join();
  const underWay = before.paced ? hasVotes(before.page) : before.heldVote === before.page;
  const held = underWay && !after.paced && after.page === before.page;
  return { round: ends ? round + 1 : round, heldVote: held ? after.page : undefined };
}

export async function castVote(
  { learners, library, news }: WorkshopParts,
  { workshop: { code, state }, learner }: Attendee,
  { page: key, choice }: { page: string; choice: number },
): Promise<void> {
  const page = await findClassPage(library, state, key);
  if (page.kind !== 'prediction') throw notFound('prediction');
  if (choice >= page.choices.length) throw notFound('choice');
  if (state.revealed.includes(key)) throw new Refusal(409, 'VOTE_CLOSED', 'The vote has closed.');
  const vote = { code, learnerId: learner.id, page: key, choice, round: state.round ?? 0 };
  if (!(await learners.vote(vote, !state.paced)) && state.paced) {
    throw new Refusal(409, 'VOTE_CLOSED', 'Your vote is in, and can no longer change.');
  }
  news.tell(code, [learner.id]);
}

function voteOpen(): Refusal {
  const message = 'A class is voting on this question. The answer comes when the vote has closed.';
  return new Refusal(409, 'VOTE_OPEN', message);
}

async function isAnswered(
  { learners }: WorkshopParts,
  { workshop: { code, state }, learner }: Pick<Seat, 'workshop' | 'learner'>,
  key: string,
): Promise<boolean> {
  const own = (await learners.votes(code)).filter(({ learnerId }) => learnerId === learner?.id);
  return answeredPages(state, own).includes(key);
}

/** The trainer waits for the vote too, since the projector holds their token. */
export async function outcomeFor(parts: WorkshopParts, seat: Seat, key: string): Promise<Outcome> {
  const { code, state } = seat.workshop;
  const page = await findClassPage(parts.library, state, key);
  if (page.kind !== 'prediction') throw notFound('prediction');
  if (!(await isAnswered(parts, seat, key))) throw voteOpen();
  return (await predict(parts.privateRuns, page, callerOf(code, seat.pad))).outcome;
}

/**
 * Keeps a lesson's own route from answering a vote. An imported lesson is then closed to all but its
 * author. The course is everyone's, so it is closed only to those who come as the class's learners.
 */
export async function assertNoVote(
  parts: WorkshopParts,
  { lesson, pageId, token }: OutcomeRequest,
): Promise<void> {
  const key = pageKey(lesson.id, pageId);
  if (matchesHash(token, lesson.tokenHash)) return;
  if (!(await parts.workshops.hasOpenPage(key, new Date(Date.now() - VOTE_LASTS_MS)))) return;

  const learner = token && (await parts.learners.findByToken(hashToken(token)));
  const workshop = learner && (await parts.workshops.find(learner.code));
  if (learner && workshop && workshop.state.page === key) {
    if (!(await isAnswered(parts, { workshop, learner }, key))) throw voteOpen();
  } else if (lesson.tokenHash !== null) {
    throw voteOpen();
  }
}
