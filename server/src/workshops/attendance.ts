import type { Learner, StoredWorkshop } from '@streamfiddle/db/workshops';
import {
  MAX_LEARNERS,
  normalizeCode,
  PAIR_CODE_LENGTH,
  TRAINER_PAD,
  type LearnerChange,
} from '@streamfiddle/teaching/workshops';
import { notFound, Refusal } from '../http/refusal';
import { hashToken, newId, newToken } from '../http/tokens';
import { idsInPads } from './news';
import { letIn, shutOut } from './pad-access';
import { findClassPage } from './pages';
import type { WorkshopParts } from './parts';
import type { Attendee } from './seats';

/** The pad that a pair code leads to: where its owner is working now. */
function partnersPad(learners: Learner[], typed: string): string {
  const pairCode = normalizeCode(typed);
  if (learners.some(({ pad }) => pad === pairCode)) return pairCode;
  const owner = learners.find(({ ownPad }) => ownPad === pairCode);
  if (owner) return owner.pad;
  throw new Refusal(404, 'NOT_FOUND', 'Nobody in this workshop has that pair code.');
}

export async function join(
  { learners, news }: WorkshopParts,
  { code }: StoredWorkshop,
  { name, partner }: { name: string; partner?: string | undefined },
): Promise<{ id: string; token: string }> {
  const others = await learners.list(code);
  if (others.length >= MAX_LEARNERS) {
    throw new Refusal(
      409,
      'WORKSHOP_FULL',
      `This workshop is full: it has ${MAX_LEARNERS} learners.`,
    );
  }
  const shared = partner ? partnersPad(others, partner) : undefined;
  const [id, token] = [newId(), newToken()];
  for (;;) {
    const ownPad = normalizeCode(newId(PAIR_CODE_LENGTH));
    const pad = shared ?? ownPad;
    if (await learners.add({ id, code, tokenHash: hashToken(token), name, ownPad, pad })) {
      news.tell(code, idsInPads(others, pad));
      return { id, token };
    }
  }
}

export async function changeLearner(
  parts: WorkshopParts,
  { workshop: { code, state }, learner }: Attendee,
  { name, page, handRaised, partner }: LearnerChange,
): Promise<void> {
  const { learners, library, news } = parts;
  if (page !== undefined) await findClassPage(library, state, page);
  const pad = partner ? partnersPad(await learners.list(code), partner) : learner.ownPad;
  const moves = partner !== undefined && pad !== learner.pad;
  if (moves) await letIn(parts, learner, pad);
  await learners.update(learner.id, {
    name,
    page,
    ...(moves && { pad }),
    // Raising a hand that is up keeps its place in the line.
    ...(handRaised !== undefined && {
      handRaisedAt: handRaised ? (learner.handRaisedAt ?? new Date()) : null,
    }),
  });
  const onlyLooked = name === undefined && handRaised === undefined && partner === undefined;
  news.tell(code, onlyLooked ? [] : idsInPads(await learners.list(code), learner.pad, pad));
  if (moves && learner.pad !== learner.ownPad) await shutOut(parts, learner, learner.pad);
}

/** The seat goes last, so that a removal that fails halfway can be repeated. */
export async function removeLearner(parts: WorkshopParts, { learner }: Attendee): Promise<void> {
  const { id, code, pad, ownPad } = learner;
  for (const known of new Set([pad, ownPad, TRAINER_PAD])) await shutOut(parts, learner, known);
  await parts.learners.remove(id);
  parts.news.tell(code, [id, ...idsInPads(await parts.learners.list(code), pad)]);
}

/** In a paced class a vote can change until the answer is shown. A roaming one sees it at once. */
export async function castVote(
  { learners, library, news }: WorkshopParts,
  { workshop: { code, state }, learner }: Attendee,
  { page: key, choice }: { page: string; choice: number },
): Promise<void> {
  const page = await findClassPage(library, state, key);
  if (page.kind !== 'prediction') throw notFound('prediction');
  if (choice >= page.choices.length) throw notFound('choice');
  if (state.revealed.includes(key)) throw new Refusal(409, 'VOTE_CLOSED', 'The vote has closed.');
  await learners.vote({ code, learnerId: learner.id, page: key, choice }, !state.paced);
  news.tell(code, [learner.id]);
}
