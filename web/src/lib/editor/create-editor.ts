import { Compartment, EditorState, Prec, type Extension } from '@codemirror/state';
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
  /** By default the editor has one of its own. */
  undoManager: Y.UndoManager | undefined;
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

const STEPS_APART = ['format', 'fix'];

/** Undo writes to the shared text directly, past the editor's read-only setting. */
const LOCKED = [
  EditorState.readOnly.of(true),
  Prec.highest(keymap.of(yUndoManagerKeymap.map((key) => ({ ...key, run: () => true })))),
];

/** CodeMirror on one shared text. */
export function createEditor(options: EditorOptions): Editor {
  const { parent, text, awareness, label, placeholder, onselect } = options;
  const undoManager = options.undoManager ?? new Y.UndoManager(text, { trackedOrigins: new Set() });
  const settings = new Compartment();
  const view = new EditorView({
    parent,
    doc: text.toJSON(),
    dispatchTransactions(transactions, target) {
      // Undo joins edits that are close in time, but these are steps of their own.
      const apart = transactions.some((each) =>
        STEPS_APART.some((event) => each.isUserEvent(event)),
      );
      if (apart) undoManager.stopCapturing();
      target.update(transactions);
      if (apart) undoManager.stopCapturing();
    },
    extensions: [
      yCollab(text, awareness, { undoManager }),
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
      if (!options.undoManager) undoManager.destroy();
    },
  };
}
