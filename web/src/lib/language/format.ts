import type { EditorView } from '@codemirror/view';
import { formatEdits } from '@streamfiddle/sql';

/** Lays out the editor's SQL as one edit, of white space only. */
export function formatPanel(view: EditorView): boolean {
  if (view.state.readOnly) return false;
  const changes = formatEdits(view.state.doc.toString());
  view.dispatch({ changes, scrollIntoView: true, userEvent: 'format' });
  return true;
}
