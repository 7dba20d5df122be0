import type { LearnerView, WorkshopView } from '@streamfiddle/teaching/workshops';
import { loadOrFail } from '$lib/lessons/load-or-fail';
import { loadSeat } from '$lib/workshops/load-seat';
import { tokenIn } from '$lib/workshops/seat-link';
import { keptToken } from '$lib/workshops/seats';
import type { PageLoad } from './$types';

export const load: PageLoad = async ({ params }) => {
  const workshop = await loadSeat<LearnerView>('learner', params.code);
  const path = `/api/workshops/${encodeURIComponent(params.code)}`;
  const { code, title } = workshop?.view ?? (await loadOrFail<WorkshopView>(path));
  const linked = tokenIn(location.hash);
  return {
    code,
    title,
    workshop,
    linkEnded: linked !== null && linked !== workshop?.token,
    seatEnded: !workshop && keptToken('learner', code) !== null,
  };
};
