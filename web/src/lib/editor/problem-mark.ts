import { StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { RunError } from '@streamfiddle/core/runs';

export const markProblem = StateEffect.define<RunError | null>();

/** Where an error lies: never an empty range, unless the text is empty. */
export function problemRange(error: RunError, text: Text): { from: number; to: number } | null {
  let from = error.from;
  if (from === undefined) {
    if (error.line === undefined || error.line > text.lines) return null;
    from = text.line(Math.max(error.line, 1)).from + (error.column ?? 1) - 1;
  }
  from = Math.max(0, Math.min(from, text.length - 1));
  const word = /^\w*/.exec(text.sliceString(from, text.lineAt(from).to))?.[0] ?? '';
  return { from, to: Math.min(Math.max(error.to ?? from + word.length, from + 1), text.length) };
}

function underline(error: RunError | null, text: Text): DecorationSet {
  const range = error && problemRange(error, text);
  if (!range || range.from === range.to) return Decoration.none;
  const mark = Decoration.mark({ class: 'cm-problem', attributes: { title: error.message } });
  return Decoration.set(mark.range(range.from, range.to));
}

export const problemMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { changes, effects, newDoc }) {
    const marked = effects.findLast((effect) => effect.is(markProblem));
    return marked?.is(markProblem) ? underline(marked.value, newDoc) : marks.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
