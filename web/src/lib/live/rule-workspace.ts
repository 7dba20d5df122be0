import type { Fiddle } from '@streamfiddle/core/fiddles';
import { FiddleDocument } from '@streamfiddle/document';
import { Workspace } from '$lib/workspace/workspace.svelte';

/** A rule as a fiddle of its own, so that it has the usual editor and views. The server runs it. */
export function ruleWorkspace({ schema }: Fiddle, sql: string): Workspace {
  const fiddle: Fiddle = { schema, query: sql, mode: 'streaming', data: {}, keepOpen: false };
  const workspace = new Workspace({ doc: FiddleDocument.from(fiddle).doc });
  workspace.canRun = false;
  workspace.lockedPanels = ['schema'];
  return workspace;
}
