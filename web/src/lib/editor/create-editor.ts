import { Compartment, EditorState, Facet, Prec, type Extension } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder as placeholderText,
} from '@codemirror/view';
import type { RunError } from '@streamfiddle/core/runs';
import { yCollab, yUndoManagerKeymap } from 'y-codemirror.next';
import type { Awareness } from 'y-protocols/awareness';
import * as Y from 'yjs';
import { highlighting } from '$lib/language/highlighting';
import { markProblem, problemMark } from './problem-mark';
import { editorTheme } from './theme';

export interface EditorOptions {
  parent: HTMLElement;
  text: Y.Text;
  awareness: Awareness | null;
  label: string;
  placeholder: string | undefined;
  onselect: (range: { from: number; to: number } | null) => void;
}

export interface Editor {
  readonly view: EditorView;
  configure(readOnly: boolean, extensions: Extension): void;
  mark(problem: RunError | null): void;
  destroy(): void;
}

/** Undo writes to the shared text directly, past the editor's read-only setting. */
const LOCKED = [
  EditorState.readOnly.of(true),
  Prec.highest(keymap.of(yUndoManagerKeymap.map((key) => ({ ...key, run: () => true })))),
];

const undoManagerOf = Facet.define<Y.UndoManager>();

/** Empties an editor's Undo and Redo. */
export function forgetUndo(view: EditorView): void {
  for (const undoManager of view.state.facet(undoManagerOf)) undoManager.clear();
}

/** CodeMirror on one shared text. */
export function createEditor(options: EditorOptions): Editor {
  const { parent, text, awareness, label, placeholder, onselect } = options;
  const undoManager = new Y.UndoManager(text, { trackedOrigins: new Set() });
  const settings = new Compartment();
  const view = new EditorView({
    parent,
    doc: text.toJSON(),
    dispatchTransactions(transactions, target) {
      // Undo joins edits that are close in time, but formatting is a step of its own.
      const apart = transactions.some((each) => each.isUserEvent('format'));
      if (apart) undoManager.stopCapturing();
      target.update(transactions);
      if (apart) undoManager.stopCapturing();
    },
    extensions: [
      yCollab(text, awareness, { undoManager }),
      undoManagerOf.of(undoManager),
      // CodeMirror's own history would also undo other people's edits.
      Prec.high(keymap.of(yUndoManagerKeymap)),
      settings.of([]),
      lineNumbers(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      drawSelection(),
      EditorView.lineWrapping,
      EditorState.allowMultipleSelections.of(true),
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      EditorView.updateListener.of(({ state, selectionSet, docChanged }) => {
        const { from, to, empty } = state.selection.main;
        if (selectionSet || docChanged) onselect(empty ? null : { from, to });
      }),
      placeholder ? placeholderText(placeholder) : [],
      highlighting,
      problemMark,
      editorTheme,
    ],
  });
  return {
    view,
    configure(readOnly, extensions) {
      view.dispatch({ effects: settings.reconfigure([readOnly ? LOCKED : [], extensions]) });
    },
    mark: (problem) => view.dispatch({ effects: markProblem.of(problem) }),
    destroy() {
      view.destroy();
      undoManager.destroy();
    },
  };
}
