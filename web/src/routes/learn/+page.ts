import type { LessonOutline } from '@streamfiddle/teaching/lessons';
import { loadOrFail } from '$lib/lessons/load-or-fail';
import type { PageLoad } from './$types';

export const load: PageLoad = async () => ({
  course: await loadOrFail<LessonOutline[]>('/api/lessons'),
});
