import type { Learner, StoredWorkshop } from '@streamfiddle/db/workshops';
import {
  MAX_LEARNERS,
  normalizeCode,
  PAIR_CODE_LENGTH,
  TRAINER_PAD,
  type LearnerChange,
} from '@streamfiddle/teaching/workshops';
import { Refusal } from '../http/refusal';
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

async function move(parts: WorkshopParts, learner: Learner, pad: string): Promise<void> {
  if (pad === learner.pad) return;
  await letIn(parts, learner, pad);
  await parts.learners.update(learner.id, { pad });
  parts.news.tell(
    learner.code,
    idsInPads(await parts.learners.list(learner.code), learner.pad, pad),
  );
  if (learner.pad !== learner.ownPad) await shutOut(parts, learner, learner.pad);
}

/** A guest ends a pairing by going home, and an owner by sending the guests home. */
async function pair(parts: WorkshopParts, learner: Learner, partner: string | null): Promise<void> {
  const learners = await parts.learners.list(learner.code);
  if (partner) return move(parts, learner, partnersPad(learners, partner));
  const atHome = learner.pad === learner.ownPad;
  for (const each of atHome ? learners.filter(({ pad }) => pad === learner.pad) : [learner]) {
    await move(parts, each, each.ownPad);
  }
}

export async function changeLearner(
  parts: WorkshopParts,
  { workshop: { code, state }, learner }: Attendee,
  { name, page, handRaised, partner }: LearnerChange,
): Promise<void> {
  const { learners, library, news } = parts;
  if (page !== undefined) await findClassPage(library, state, page);
  if (partner !== undefined) await pair(parts, learner, partner);
  await learners.update(learner.id, {
    name,
    page,
    // Raising a hand that is up keeps its place in the line.
    ...(handRaised !== undefined && {
      handRaisedAt: handRaised ? (learner.handRaisedAt ?? new Date()) : null,
    }),
  });
  if (name === undefined && handRaised === undefined) {
    news.tell(code, []);
    return;
  }
  const everyone = await learners.list(code);
  const { pad } = everyone.find(({ id }) => id === learner.id) ?? learner;
  news.tell(code, idsInPads(everyone, pad));
}

/** The seat goes last, so that a removal that fails halfway can be repeated. */
export async function removeLearner(parts: WorkshopParts, { learner }: Attendee): Promise<void> {
  const { id, code, pad, ownPad } = learner;
  for (const known of new Set([pad, ownPad, TRAINER_PAD])) await shutOut(parts, learner, known);
  await parts.learners.remove(id);
  await parts.records.remove(code, id);
  parts.news.tell(code, [id, ...idsInPads(await parts.learners.list(code), pad)]);
}

/** For a learner who has lost their personal link. The old one stops working. */
export async function renewToken(
  { learners, news }: WorkshopParts,
  { learner }: Attendee,
): Promise<string> {
  const token = newToken();
  await learners.update(learner.id, { tokenHash: hashToken(token) });
  news.tell(learner.code, [learner.id]);
  return token;
}
