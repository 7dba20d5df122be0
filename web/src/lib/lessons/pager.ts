import type { PageView } from '@streamfiddle/teaching/lessons';
import type { Workspace } from '$lib/workspace/workspace.svelte';

/** The pages of a lesson, and how their reader moves between them. */
export interface Pager {
  pages: PageView[];
  /** The index of the last page that may be opened. */
  furthest: number;
  isDone: (id: string) => boolean;
  go: (id: string) => void;
  /** A whole class turns with it, so a double-click must turn one page. */
  leads?: boolean;
}

export const KIND_NAMES: Record<PageView['kind'], string> = {
  text: 'Read',
  fiddle: 'Try it',
  exercise: 'Exercise',
  prediction: 'Predict',
};

/** Sets a workspace up as the page wants it. */
export function dressFor(page: PageView, workspace: Workspace): void {
  workspace.view.resultTab = page.view ?? 'table';
  workspace.lockedPanels = page.task && !page.task.editableSchema ? ['schema'] : [];
  if (page.task?.editableSchema) workspace.side = 'input';
}
