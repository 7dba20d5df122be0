import {
  normalizeCode,
  type LearnerView,
  type TrainerView,
} from '@streamfiddle/teaching/workshops';
import { error } from '@sveltejs/kit';
import { messageOf } from '$lib/api/client';
import { keepToken, keptToken } from './seats';
import { Workshop } from './workshop.svelte';

/**
 * For a route's `load`: the workshop as a personal link opens it, or else as this browser's own
 * token for the role does. Null if neither does.
 */
export async function loadSeat<View extends LearnerView | TrainerView>(
  role: View['role'],
  typed: string,
): Promise<Workshop<View> | null> {
  const code = normalizeCode(typed);
  const open = (token: string | null): Promise<Workshop<View> | null> =>
    Workshop.open<View>(role, code, token).catch((cause: unknown) => error(503, messageOf(cause)));

  const linked = await open(/^#([a-z\d]{20,})$/.exec(location.hash)?.[1] ?? null);
  // The address bar ends up on projectors, so the token leaves it once it is safely kept.
  if (linked && keepToken(role, code, linked.token)) location.replace(location.pathname);
  return linked ?? open(keptToken(role, code));
}

export async function loadTrainerSeat(typed: string): Promise<Workshop<TrainerView>> {
  const workshop = await loadSeat<TrainerView>('trainer', typed);
  if (workshop) return workshop;
  const advice = `Open the trainer's link, or join as a learner at /w/${normalizeCode(typed)}.`;
  error(403, `This page is for the workshop's trainer. ${advice}`);
}
