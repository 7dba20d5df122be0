import { splitPageKey } from '@streamfiddle/teaching/workshops';
import { pageApiPath } from '$lib/lessons/paths';

/** Where the API has the lesson's page with this key. */
export function apiPathOf(key: string): string {
  const { lessonId, pageId } = splitPageKey(key);
  return pageApiPath(lessonId, pageId);
}
