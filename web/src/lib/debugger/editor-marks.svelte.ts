import type { Extension } from '@codemirror/state';
import { EditorView, ViewPlugin } from '@codemirror/view';
import type { Panel } from '@streamfiddle/core/fiddles';
import type { Part } from '@streamfiddle/core/trace';
import { count } from '$lib/ui/format';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { inspectionOf } from './inspection.svelte';
import { innermost } from './operator-names';
import { partChips, setMarks, type Chip, type Marks } from './part-chips';

/** Places in the text that ran hold only while the panel still has it. */
function isAsRun({ fiddle, ranFiddle }: Workspace, panel: Panel): boolean {
  return fiddle[panel] === ranFiddle?.[panel];
}

function chipOf(workspace: Workspace, part: Part): Chip[] {
  const inspection = inspectionOf(workspace);
  const { name, operator, fit, nameSpan } = part;
  const job = inspection.shownJob;
  const at = inspection.recordingAt(job);
  if (at && operator !== null) {
    const { resultTab, operator: chosen } = workspace.view;
    // Rows that may have been mixed with the SQL around them are not counted as its own.
    const known = fit !== 'merged' && at.step < at.recording.recordedSteps;
    return [
      {
        ...nameSpan,
        text: known ? count(at.recording.table(operator, at.step).length, 'row') : 'inspect',
        title: `Show the rows of ${name} at this step`,
        chosen: resultTab === 'plan' && chosen === operator,
        open: () => inspection.inspect(job, operator, { pane: 'table' }),
      },
    ];
  }
  const open = (): void => inspection.runPart(name);
  const title = `Run ${name} alone, over the same input`;
  return workspace.canRun ? [{ ...nameSpan, text: 'run alone', title, chosen: false, open }] : [];
}

function marksOf(workspace: Workspace, panel: Panel): Marks {
  if (!isAsRun(workspace, panel)) return { chips: [], lit: null };
  const { litSql, parts } = inspectionOf(workspace);
  const own = parts.filter(({ nameSpan }) => nameSpan.panel === panel);
  // One that is used twice has one name to put a chip by.
  const named = own.filter(
    (part, index) =>
      own.findIndex(({ nameSpan }) => nameSpan.from === part.nameSpan.from) === index,
  );
  return {
    chips: named.flatMap((part) => chipOf(workspace, part)),
    lit: litSql?.panel === panel ? litSql : null,
  };
}

/** While the plan shows, it follows the cursor to the operator that the SQL there became. */
function followCursor(workspace: Workspace, panel: Panel, at: number): void {
  const inspection = inspectionOf(workspace);
  const job = workspace.run?.state.jobs[inspection.shownJob];
  if (!job || workspace.view.resultTab !== 'plan' || !isAsRun(workspace, panel)) return;
  const place = { panel, from: at, to: at };
  const parts = inspection.parts.map(({ span, operator }) => ({ span, id: operator }));
  const id = innermost([...job.operators, ...parts.filter((part) => part.id !== null)], place)?.id;
  if (typeof id === 'number') workspace.view.operator = id;
}

/** Ties an editor to the plan: a chip for each CTE and view, and the SQL of the operator in view. */
export function editorExtension(workspace: Workspace, panel: Panel): Extension {
  return [
    partChips,
    ViewPlugin.define((view) => ({
      destroy: $effect.root(() => {
        let marked = false;
        $effect(() => {
          const marks = marksOf(workspace, panel);
          const any = marks.chips.length > 0 || marks.lit !== null;
          if (!any && !marked) return;
          // Not in the middle of the update that made this plugin.
          const frame = requestAnimationFrame(() => {
            marked = any;
            view.dispatch({ effects: setMarks.of(marks) });
          });
          return () => cancelAnimationFrame(frame);
        });
      }),
    })),
    EditorView.updateListener.of(({ transactions, state }) => {
      const { empty, head } = state.selection.main;
      if (empty && transactions.some((each) => each.isUserEvent('select')))
        followCursor(workspace, panel, head);
    }),
  ];
}
