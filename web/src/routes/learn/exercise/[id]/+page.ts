import { optionalFields } from '@streamfiddle/core/fiddles';
import type { ExerciseView } from '@streamfiddle/teaching/exercises';
import type { PageView } from '@streamfiddle/teaching/lessons';
import { loadOrFail } from '$lib/lessons/load-or-fail';
import type { PageLoad } from './$types';

export const load: PageLoad = async ({ params }) => {
  const path = `/api/exercises/${encodeURIComponent(params.id)}`;
  const exercise = await loadOrFail<ExerciseView>(path);
  const { id, title, schema, starter, mode, data, keepOpen, compare } = exercise;
  const page: PageView = {
    id,
    title,
    kind: 'exercise',
    html: exercise.promptHtml,
    fiddle: { schema, query: starter, mode, data, keepOpen, ...optionalFields(exercise) },
    view: compare,
    task: exercise,
    choicesHtml: [],
  };
  return { path, page };
};
