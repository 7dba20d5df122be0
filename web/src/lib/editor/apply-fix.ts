import type { Fiddle, Panel, Span } from '@streamfiddle/core/fiddles';
import type { Fix } from '@streamfiddle/core/runs';
import { rangeAfterEdits } from '@streamfiddle/sql';
import { toast } from '$lib/ui/toasts.svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';

const PANELS: readonly Panel[] = ['schema', 'query'];

function editsIn({ edits }: Fix, panel: Panel): Fix['edits'] {
  return edits.filter((edit) => edit.panel === panel);
}

export function mayApply(workspace: Workspace, { edits }: Fix): boolean {
  return !workspace.readOnly && edits.every(({ panel }) => workspace.canEdit(panel));
}

/**
 * Applies all of a fix, or none of it if the editors no longer hold the text that it was made for.
 * It goes through the editors, so that Undo takes it back.
 */
export function applyFix(workspace: Workspace, fix: Fix, madeFor: Fiddle): boolean {
  const { editors } = workspace;
  const fits = (panel: Panel): boolean =>
    workspace.fiddle[panel] === madeFor[panel] &&
    (editsIn(fix, panel).length === 0 || editors[panel]?.state.doc.toString() === madeFor[panel]);
  if (!PANELS.every(fits)) {
    toast('The SQL has changed, so this fix no longer fits. Run it again.');
    return false;
  }
  for (const panel of PANELS) {
    const changes = editsIn(fix, panel);
    if (changes.length === 0) continue;
    editors[panel]?.dispatch({ changes, scrollIntoView: true, userEvent: 'fix' });
  }
  if (fix.mode) workspace.setMode(fix.mode);
  return true;
}

/** Mends the run on show, and runs again what it ran: the whole fiddle, or its selection. */
export function fixAndRerun(workspace: Workspace, fix: Fix): void {
  const { ranFiddle, run } = workspace;
  const ran = run?.state.selection;
  const selection: Span | undefined = ran
    ? { ...ran, ...rangeAfterEdits(ran, editsIn(fix, ran.panel)) }
    : undefined;
  const part = run?.state.part ?? undefined;
  if (ranFiddle && applyFix(workspace, fix, ranFiddle)) void workspace.start({ selection, part });
}
