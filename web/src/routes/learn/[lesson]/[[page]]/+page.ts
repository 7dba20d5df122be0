import { error, redirect } from '@sveltejs/kit';
import { lessonLink } from '$lib/lessons/paths';
import { Progress } from '$lib/lessons/progress.svelte';
import type { PageLoad } from './$types';

export const load: PageLoad = async ({ params, parent }) => {
  const { lesson } = await parent();
  if (params.page === undefined) {
    const next = new Progress(lesson.id).nextIn(lesson) ?? lesson.pages[0]?.id;
    redirect(307, lessonLink(lesson.id, next));
  }
  const page = lesson.pages.find(({ id }) => id === params.page);
  if (!page) error(404, 'This lesson has no such page.');
  return { page };
};
