import type { Cell } from '@streamfiddle/core/tables';
import { quoted } from '../cells/cell-problem';
import { readDigits, readInteger } from '../cells/numbers';
import { CURRENCY, decimalMarkOf, isSpecialNumber, plainNumber } from './spelt-numbers';
import type { DecimalMark } from './spelt-numbers';
import { asType, readAll, STAYS_TEXT, type ColumnDraft, type Inference } from './typed-column';

export interface NumberHabits {
  /** What the caller chose, or else what other columns show. */
  mark: DecimalMark | null;
  /** Files separated by semicolons come from where the comma is the decimal mark. */
  semicolons: boolean;
}

const MAX_PRECISION = 38;
/** Leaves room for rows that are typed in later. */
const LEAST_PRECISION = 10;

/** The narrowest usual type that holds all these plain numbers exactly, or else DOUBLE. */
export function numberType(numbers: readonly Cell[]): string {
  let whole = 1;
  let scale = 0;
  let integer = 'INT';
  let fractional = false;
  for (const text of numbers) {
    if (text === null) continue;
    const digits = readDigits(text);
    if (!digits) return 'DOUBLE';
    fractional ||= digits.fraction !== '';
    whole = Math.max(whole, digits.whole.length);
    scale = Math.max(scale, digits.fraction.length, /\.(\d+)$/.exec(text)?.[1]?.length ?? 0);
    if (digits.whole.length < 10 || typeof readInteger(text, 'INT') === 'string') continue;
    if (typeof readInteger(text, 'BIGINT') !== 'string') integer = '';
    else if (integer) integer = 'BIGINT';
  }
  // Data frames write whole numbers as 12.0, while prices are written as 12.00.
  if (integer && scale <= 1 && !fractional) return integer;
  if (whole + scale > MAX_PRECISION) return 'DOUBLE';
  return `DECIMAL(${Math.max(LEAST_PRECISION, whole + scale)}, ${scale})`;
}

/** Remarks on the first cell that passes the test, and tells whether there was one. */
function remarkOn(draft: ColumnDraft, test: (cell: string) => boolean, cause: string): boolean {
  const row = draft.cells.findIndex((cell) => cell !== null && test(cell));
  if (row !== -1) draft.remark(row, `${quoted(draft.cells[row] ?? '')} ${cause}`);
  return row !== -1;
}

function keptAsText(draft: ColumnDraft): boolean {
  const currencies = new Set(draft.cells.flatMap((cell) => CURRENCY.exec(cell ?? '')?.[0] ?? []));
  const [currency = ''] = currencies;
  const other = (cell: string): boolean => CURRENCY.test(cell) && !cell.includes(currency);
  const matching = (pattern: RegExp) => (cell: string) => pattern.test(cell);
  return (
    remarkOn(
      draft,
      matching(/^0\d+$/),
      `has a leading zero that a number would lose. ${STAYS_TEXT}`,
    ) ||
    remarkOn(draft, matching(/^\+\d{7,}$/), `looks like a telephone number. ${STAYS_TEXT}`) ||
    remarkOn(draft, matching(/^\d{20,}$/), `is too long for BIGINT. ${STAYS_TEXT}`) ||
    (currencies.size > 1 && remarkOn(draft, other, `is not in ${currency}. ${STAYS_TEXT}`))
  );
}

function remarkOnDoubts(draft: ColumnDraft, type: string): void {
  remarkOn(
    draft,
    (cell) => CURRENCY.test(cell),
    'and the like were read without the currency sign.',
  );
  remarkOn(draft, (cell) => cell.startsWith('('), 'was read as a negative number.');
  remarkOn(
    draft,
    (cell) => /^\d[.,]\d{1,5}E\+(1[1-9]|2\d)$/.test(cell),
    'is how a spreadsheet shortens a long number, so digits may have been lost before this import.',
  );
  if (type.endsWith('INT')) {
    const cause = `and the rest are whole, so the column is ${type}.`;
    remarkOn(draft, (cell) => /[.,]0$/.test(cell), cause);
  }
  if (type === 'DOUBLE') {
    const rounded = (cell: string): boolean => !isSpecialNumber(cell) && /(\d\D?){18}/.test(cell);
    remarkOn(draft, rounded, 'has more digits than DOUBLE keeps, and was rounded.');
  }
  const isSerial = (cell: Cell): boolean => cell === null || /^[2-6]\d{4}([.,]\d+)?$/.test(cell);
  if (/date|day|time|(^|_)(on|at|ts)$/i.test(draft.name) && draft.cells.every(isSerial)) {
    const cause =
      "looks like a spreadsheet's serial number for a date, and stays a number. Format the column as dates and save the file again.";
    remarkOn(draft, () => true, cause);
  }
}

function chooseMark(
  draft: ColumnDraft,
  habits: NumberHabits,
): { mark: DecimalMark; doubt: number } {
  const known = decimalMarkOf(draft.cells) ?? habits.mark;
  if (known) return { mark: known, doubt: -1 };
  const comma = draft.cells.findIndex((cell) => cell?.includes(','));
  if (comma !== -1) return { mark: habits.semicolons ? 'comma' : 'point', doubt: comma };
  const point = habits.semicolons ? draft.cells.findIndex((cell) => cell?.includes('.')) : -1;
  return { mark: 'point', doubt: point };
}

export function inferNumbers(draft: ColumnDraft, habits: NumberHabits): Inference {
  const { mark, doubt } = chooseMark(draft, habits);
  const numbers = readAll(draft, 'a number', (text) => plainNumber(text, mark));
  if (numbers === null || numbers === 'text') return numbers;
  if (numbers.every((text) => text === null || isSpecialNumber(text))) return null;
  if (keptAsText(draft)) return 'text';
  const written = draft.cells[doubt];
  if (written) {
    const other = plainNumber(written, mark === 'point' ? 'comma' : 'point') ?? written;
    const cause = `${quoted(written)} is ambiguous: it was read as ${numbers[doubt] ?? ''}, not ${other}.`;
    draft.remark(doubt, cause, 'decimal');
  }
  const type = numberType(numbers);
  remarkOnDoubts(draft, type);
  return asType(draft, type, numbers);
}

/** Numbers that carry a unit are left alone, since 5 kg and 5 g are not the same number. */
export function remarkOnUnits(draft: ColumnDraft): void {
  const measured = (cell: Cell): boolean =>
    cell === null || /^-?\d[\d.,]{0,20}(\s?%|\s[^\s\d]{1,4})$/.test(cell);
  if (draft.cells.every(measured)) remarkOn(draft, () => true, `has a unit. ${STAYS_TEXT}`);
}
