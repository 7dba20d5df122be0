import type { Cell } from '@streamfiddle/core/tables';

/** Text typed into a cell and not yet stored. Row ids do not outlive a reload, so it has none. */
export interface UnfinishedCell {
  row: number;
  column: string;
  text: string;
  /** The row as it was, or for a new row the last one: the text is for no other. */
  beside: Cell[] | null;
}

const keyOf = (table: string): string => `streamfiddle:cell:${location.pathname}:${table}`;

/** Kept for this tab only. Where storage is withheld, the cell is just not kept. */
export function keepUnfinished(table: string, cell: UnfinishedCell | null): void {
  try {
    if (cell) sessionStorage.setItem(keyOf(table), JSON.stringify(cell));
    else sessionStorage.removeItem(keyOf(table));
  } catch {
    return;
  }
}

export function readUnfinished(table: string): UnfinishedCell | null {
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(table)) ?? 'null') as UnfinishedCell | null;
  } catch {
    return null;
  }
}
