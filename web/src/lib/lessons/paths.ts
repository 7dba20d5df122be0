export function lessonLink(lessonId: string, pageId?: string): string {
  return pageId ? `/learn/${lessonId}/${encodeURIComponent(pageId)}` : `/learn/${lessonId}`;
}

export function pageApiPath(lessonId: string, pageId: string): string {
  return `/api/lessons/${lessonId}/pages/${encodeURIComponent(pageId)}`;
}
