import type { Place, SheetEditor } from './sheet-editor.svelte';

function destination(event: KeyboardEvent, { row, column }: Place, page: number): Place | null {
  const far = event.ctrlKey || event.metaKey;
  const step = far ? Infinity : 1;
  const moves: Record<string, Place> = {
    ArrowUp: { row: row - step, column },
    ArrowDown: { row: row + step, column },
    ArrowLeft: { row, column: column - step },
    ArrowRight: { row, column: column + step },
    PageUp: { row: row - page, column },
    PageDown: { row: row + page, column },
    Home: { row: far ? 0 : row, column: 0 },
    End: { row: far ? Infinity : row, column: Infinity },
  };
  return moves[event.key] ?? null;
}

function command(event: KeyboardEvent, editor: SheetEditor): boolean {
  const key = event.key.toLowerCase();
  if (key === 'a') editor.selectRows(editor.rows.length - 1, 0);
  else if (key === 'y' || (key === 'z' && event.shiftKey)) editor.redo();
  else if (key === 'z') editor.undo();
  else if (key === 'delete' || key === 'backspace') editor.deleteRows();
  else return false;
  return true;
}

/** Acts on a key pressed in the grid, as a spreadsheet would. Tells whether it was the grid's. */
export function gridKey(event: KeyboardEvent, editor: SheetEditor, page: number): boolean {
  const { key, altKey, shiftKey } = event;
  const place = destination(event, editor.active, page);
  if (altKey && (key === 'ArrowUp' || key === 'ArrowDown')) {
    editor.moveRows(editor.range.top + (key === 'ArrowUp' ? -1 : 1));
  } else if (place && !altKey) editor.select(place, shiftKey);
  // AltGr, which types @ and { on many keyboards, reports as Ctrl with Alt.
  else if ((event.ctrlKey && !altKey) || event.metaKey) return command(event, editor);
  else if (key === 'Enter' && shiftKey) editor.insertRow();
  else if (key === 'Enter' || key === 'F2') editor.type();
  else if (key === 'Delete' || key === 'Backspace') editor.fill(null);
  else if (key === ' ' && shiftKey) editor.selectRows(editor.anchor.row, editor.active.row);
  else if (key.length === 1) editor.type(key);
  else return false;
  return true;
}

/** Acts on a key pressed while typing in a cell. Tells whether it ended the typing. */
export function typingKey(event: KeyboardEvent, editor: SheetEditor): boolean {
  const { key, shiftKey } = event;
  const { row, column } = editor.active;
  if (event.isComposing) return false;
  if (key === 'Escape') editor.abandon();
  else if (key === 'Enter' && !shiftKey) editor.select({ row: row + 1, column });
  else if (key !== 'Tab') return false;
  else if (shiftKey) editor.select({ row, column: column - 1 });
  else if (column + 1 < editor.columns.length) editor.select({ row, column: column + 1 });
  else editor.select({ row: row + 1, column: 0 });
  return true;
}
