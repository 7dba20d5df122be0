import type { Learner, StoredWorkshop } from '@streamfiddle/db/workshops';
import { normalizeCode, TRAINER_PAD } from '@streamfiddle/teaching/workshops';
import type { FastifyRequest } from 'fastify';
import { bearerToken } from '../http/caller';
import { notAllowed, Refusal } from '../http/refusal';
import { hashToken } from '../http/tokens';
import type { WorkshopParts } from './parts';

/** Someone in a workshop: a learner, or with no `learner`, its trainer. */
export interface Seat {
  workshop: StoredWorkshop;
  learner: Learner | null;
  pad: string;
}

export interface Attendee {
  workshop: StoredWorkshop;
  learner: Learner;
}

type WorkshopRequest = FastifyRequest<{ Params: { code: string } }>;

/** Whose records a seat's results are. */
export function personOf({ learner }: Seat): string {
  return learner?.id ?? TRAINER_PAD;
}

export async function findWorkshop(
  { workshops }: WorkshopParts,
  code: string,
): Promise<StoredWorkshop> {
  const workshop = await workshops.find(normalizeCode(code));
  if (workshop) return workshop;
  throw new Refusal(404, 'NOT_FOUND', 'There is no workshop with that code.');
}

export async function findSeat(
  parts: WorkshopParts,
  code: string,
  token: string | undefined,
): Promise<Seat> {
  const workshop = await findWorkshop(parts, code);
  if (token !== undefined) {
    const tokenHash = hashToken(token);
    if (tokenHash === workshop.tokenHash) return { workshop, learner: null, pad: TRAINER_PAD };
    const learner = await parts.learners.findByToken(tokenHash);
    if (learner?.code === workshop.code) return { workshop, learner, pad: learner.pad };
  }
  throw notAllowed(token, 'You are not in this workshop. Join it first.');
}

export async function asTrainer(
  parts: WorkshopParts,
  request: WorkshopRequest,
): Promise<StoredWorkshop> {
  const token = bearerToken(request);
  const { workshop, learner } = await findSeat(parts, request.params.code, token);
  if (learner) throw notAllowed(token, 'Only the trainer can do that.');
  return workshop;
}

export async function asLearner(parts: WorkshopParts, request: WorkshopRequest): Promise<Attendee> {
  const token = bearerToken(request);
  const { workshop, learner } = await findSeat(parts, request.params.code, token);
  if (!learner) throw notAllowed(token, 'Only a learner can do that.');
  return { workshop, learner };
}
