import type { ClassState } from '@streamfiddle/db/workshops';
import type { Page } from '@streamfiddle/teaching/lessons';
import { pageKey, PUSHED, splitPageKey, type ClassView } from '@streamfiddle/teaching/workshops';
import { notFound } from '../http/refusal';
import type { Library } from '../lessons/library';

export type ClassPage = Page | { kind: 'pushed'; number: number };

export function pushedKey(number: number): string {
  return pageKey(PUSHED, String(number));
}

/** The pushed fiddles that a pad has. Those pushed from one that it lacks take that one's place. */
export function pushedPages({ pushed }: ClassState, pad: string): ClassView['pushed'] {
  const lacked = new Map<string, string>();
  return pushed.flatMap(({ title, after: from, keptBy }, index) => {
    const [page, after] = [pushedKey(index + 1), lacked.get(from) ?? from];
    if (!keptBy || keptBy.includes(pad)) return { page, title, after };
    lacked.set(page, after);
    return [];
  });
}

/** A page of a lesson that the workshop has been on, or a fiddle pushed to it. */
export async function findClassPage(
  library: Library,
  state: ClassState,
  key: string,
): Promise<ClassPage> {
  const pushed = state.pushed.findIndex((_pushed, index) => pushedKey(index + 1) === key);
  if (pushed !== -1) return { kind: 'pushed', number: pushed + 1 };
  const { lessonId, pageId } = splitPageKey(key);
  const lesson = state.lessonIds.includes(lessonId) ? await library.find(lessonId) : undefined;
  const page = lesson?.pages.find(({ id }) => id === pageId);
  if (!page) throw notFound('page in this workshop');
  return page;
}
