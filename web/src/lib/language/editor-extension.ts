import {
  acceptCompletion,
  autocompletion,
  currentCompletions,
  selectedCompletion,
  setSelectedCompletion,
} from '@codemirror/autocomplete';
import { type Extension, Prec } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import type { Panel } from '@streamfiddle/core/fiddles';
import { statementAt } from '@streamfiddle/sql';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { completeSql } from './completion';
import { formatPanel } from './format';
import { meaningOnHover } from './hover';
import { knownFunctions, knownTables } from './known-tables';
import { signatures } from './signatures';
import { validateAsYouType } from './validate-as-you-type';

/** Runs the selected text, or else the statement at the cursor, which it selects to show so. */
function runSelection(view: EditorView, workspace: Workspace, panel: Panel): boolean {
  const { main } = view.state.selection;
  const range = main.empty ? statementAt(view.state.doc.toString(), main.head) : main;
  if (!range) return true;
  const { from, to } = range;
  if (main.empty) view.dispatch({ selection: { anchor: from, head: to } });
  void workspace.start({ selection: { panel, from, to } });
  return true;
}

/** Takes the chosen entry, or else the first. */
function takeCompletion(view: EditorView): boolean {
  if (currentCompletions(view.state).length > 0 && !selectedCompletion(view.state)) {
    view.dispatch({ effects: setSelectedCompletion(0) });
  }
  return acceptCompletion(view);
}

/** Everything in the editor that knows Flink SQL, short of highlighting. */
export function editorExtension(workspace: Workspace, panel: Panel): Extension {
  return [
    validateAsYouType(workspace, panel),
    autocompletion({
      icons: false,
      // Enter takes only an entry that was chosen with the arrow keys. Otherwise it ends the line.
      selectOnOpen: false,
      override: [
        (context) =>
          context.state.readOnly
            ? null
            : completeSql(
                context,
                knownTables(workspace.fiddle, workspace.tables),
                knownFunctions(workspace.fiddle),
                workspace.fiddle.flink,
              ),
      ],
    }),
    signatures(() => workspace.fiddle.flink),
    meaningOnHover(workspace, panel),
    Prec.high(
      keymap.of([
        { key: 'Tab', run: takeCompletion },
        { key: 'Shift-Alt-f', run: formatPanel },
        { key: 'Mod-Shift-Enter', run: (view) => runSelection(view, workspace, panel) },
      ]),
    ),
  ];
}
