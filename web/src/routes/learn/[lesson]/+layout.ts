import type { LessonOutline, LessonView } from '@streamfiddle/teaching/lessons';
import { loadOrFail } from '$lib/lessons/load-or-fail';
import type { LayoutLoad } from './$types';

export const load: LayoutLoad = async ({ params }) => {
  const [lesson, course] = await Promise.all([
    loadOrFail<LessonView>(`/api/lessons/${encodeURIComponent(params.lesson)}`),
    loadOrFail<LessonOutline[]>('/api/lessons'),
  ]);
  const position = course.findIndex(({ id }) => id === lesson.id);
  return { lesson, following: position === -1 ? undefined : course[position + 1] };
};
