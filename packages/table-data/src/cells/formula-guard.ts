import type { Cell } from '@streamfiddle/core/tables';
import { writeRecord } from './csv';

/** What parts cells in other countries' spreadsheets, where the rest could be a formula. */
const OTHER_DELIMITERS = /[;|]|(?<!^')\t|\t\W/;
const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** Signed numbers and change kinds can call nothing. */
const HARMLESS = /^(-(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|\+I|-U|\+U|-D|-Infinity)$/;

/** Text that already has apostrophes before a formula gets one more, so that it reads back. */
function needsGuard(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  return FORMULA_START.test(bare) && !HARMLESS.test(bare);
}

/** A leading apostrophe stops a spreadsheet from running text as a formula. */
export function guardFormula(cell: Cell): Cell {
  return cell !== null && needsGuard(cell) ? `'${cell}` : cell;
}

/** The inverse of `guardFormula`. */
export function unguardFormula(cell: Cell): Cell {
  return cell?.startsWith("'") && needsGuard(cell) ? cell.slice(1) : cell;
}

/** One record of a CSV download, whose cells stay whole whichever delimiter its reader expects. */
export function writeDownloadRecord(cells: readonly Cell[]): string {
  return writeRecord(cells, ',', OTHER_DELIMITERS);
}
