import type { RoomAccess } from '@streamfiddle/db/rooms';
import type { Learner, StoredWork } from '@streamfiddle/db/workshops';
import { TRAINER_PAD, type PadRoom } from '@streamfiddle/teaching/workshops';
import { newId } from '../http/tokens';
import { removeMember, restoreMember, type Identity } from '../rooms/access';
import type { WorkshopParts } from './parts';

// Each person is a member of their own in a pad's rooms, so one can leave while the others work on.

type PadRole = 'edit' | 'view';

function identityOf(person: string, role: PadRole): Identity {
  return { member: `${role}-${person}`, role };
}

/** Trainers share one token, and see each other's cursors only if they edit as different members. */
const TRAINER_EDITING = 'trainer-';

export function isTrainer(member: string): boolean {
  return member.startsWith(identityOf(TRAINER_EDITING, 'edit').member);
}

/** The way into one page of a pad for a learner, or with null, for the trainer. */
export async function padRoom(
  { rooms }: WorkshopParts,
  { roomId }: StoredWork,
  learner: Learner | null,
  role: PadRole,
): Promise<PadRoom> {
  const person = learner?.id ?? (role === 'edit' ? TRAINER_EDITING + newId() : 'trainer');
  return { id: roomId, token: await rooms.tokenOf(roomId, identityOf(person, role)) };
}

async function changePad(
  { rooms, work }: WorkshopParts,
  learner: Learner,
  pad: string,
  change: (access: RoomAccess, identity: Identity) => RoomAccess,
): Promise<void> {
  const identity = identityOf(learner.id, pad === TRAINER_PAD ? 'view' : 'edit');
  for (const { roomId } of await work.list(learner.code, pad)) {
    await rooms.changeAccess(roomId, (access) => change(access, identity));
  }
}

/** Ends the learner's tokens for every page of the pad, and closes their sockets to it. */
export function shutOut(parts: WorkshopParts, learner: Learner, pad: string): Promise<void> {
  return changePad(parts, learner, pad, removeMember);
}

/** Undoes `shutOut`. */
export function letIn(parts: WorkshopParts, learner: Learner, pad: string): Promise<void> {
  return changePad(parts, learner, pad, restoreMember);
}
