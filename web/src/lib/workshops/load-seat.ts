import {
  normalizeCode,
  type LearnerView,
  type TrainerView,
} from '@streamfiddle/teaching/workshops';
import { error } from '@sveltejs/kit';
import { messageOf } from '$lib/api/client';
import { tokenIn } from './seat-link';
import { keepToken, keptToken, listAsTaught, markSeated } from './seats';
import { Workshop } from './workshop.svelte';

/** A link pasted over the page that it leads to changes only the fragment, which loads nothing. */
function openPastedLink(): void {
  if (location.pathname.startsWith('/w/') && tokenIn(location.hash)) location.reload();
}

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

  addEventListener('hashchange', openPastedLink);
  const linked = await open(tokenIn(location.hash));
  const view: LearnerView | TrainerView | undefined = linked?.view;
  if (view?.role === 'learner') markSeated(view.id);
  if (view?.role === 'trainer') listAsTaught(code, view.title);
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
