import type { LessonView, PageView } from '../lessons/lesson-view';
import type { ClassView } from './workshop';
import { pageKey } from './workshop-code';

/** The lesson's pages under their keys, with each pushed fiddle after the page it was pushed from. */
export function classPages(lesson: LessonView, pushed: ClassView['pushed']): PageView[] {
  const pushedAfter = (key: string): PageView[] =>
    pushed
      .filter(({ after }) => after === key)
      .flatMap(({ page, title }): PageView[] => [
        {
          id: page,
          title,
          kind: 'fiddle',
          html: '<p>The trainer handed this fiddle out, and everyone has a copy of their own. The work on the other pages is as it was.</p>',
          fiddle: null,
          view: null,
          task: null,
          choicesHtml: [],
        },
        ...pushedAfter(page),
      ]);

  return lesson.pages.flatMap((page) => {
    const id = pageKey(lesson.id, page.id);
    return [{ ...page, id }, ...pushedAfter(id)];
  });
}
