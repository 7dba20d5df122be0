import { loadTrainerSeat } from '$lib/workshops/load-seat';
import type { PageLoad } from './$types';

export const load: PageLoad = async ({ params }) => ({
  workshop: await loadTrainerSeat(params.code),
});
