import type { LessonOutline } from '@streamfiddle/teaching/lessons';
import { loadOrFail } from '$lib/lessons/load-or-fail';
import { loadTrainerSeat } from '$lib/workshops/load-seat';
import type { PageLoad } from './$types';

export const load: PageLoad = async ({ params }) => {
  const [workshop, course] = await Promise.all([
    loadTrainerSeat(params.code),
    loadOrFail<LessonOutline[]>('/api/lessons'),
  ]);
  return { workshop, course };
};
