import type { Cell } from '@streamfiddle/core/tables';
import { quoted } from '../cells/cell-problem';
import { readDigits, readInteger } from '../cells/numbers';
import { chooseMark } from './decimal-mark';
import type { Habits } from './habits';
import { CURRENCY, isSpecialNumber, plainNumber } from './spelt-numbers';
import { asType, readAll, STAYS_TEXT, type ColumnDraft, type Inference } from './typed-column';

const MAX_PRECISION = 38;
/** Leaves room for rows that are typed in later. */
const LEAST_PRECISION = 10;
const DATE_NAME =
  /date|day|time|datum|zeit|fecha|jour|giorno|дата|日|(^|_)(on|at|ts|am|tag|dag|dia|dat[ao])$/i;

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

function remarkOnSpellings(draft: ColumnDraft): void {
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
}

function remarkOnType(draft: ColumnDraft, type: string): void {
  if (type === 'INT' || type === 'BIGINT') {
    const cause = `and the rest are whole, so the column is ${type}.`;
    remarkOn(draft, (cell) => /[.,]0$/.test(cell), cause);
  }
  if (type === 'DOUBLE') {
    const rounded = (cell: string): boolean => !isSpecialNumber(cell) && /(\d\D?){18}/.test(cell);
    remarkOn(draft, rounded, 'has more digits than DOUBLE keeps, and was rounded.');
  }
}

/** By its name, or else because every value is a recent day and they are not round amounts. */
function remarkOnSerials(draft: ColumnDraft): void {
  const cells = draft.cells.filter((cell) => cell !== null);
  if (!cells.every((cell) => /^[2-6]\d{4}([.,]\d+)?$/.test(cell))) return;
  const recent =
    cells.length > 1 &&
    cells.every((cell) => /^4[3-7]/.test(cell)) &&
    !cells.every((cell) => /^\d{4}0/.test(cell));
  if (!recent && !DATE_NAME.test(draft.name)) return;
  const row = draft.cells.findIndex((cell) => cell !== null);
  draft.remark(
    row,
    `${quoted(cells[0] ?? '')} looks like a spreadsheet's serial number for a date, and stays a number unless the column is declared as dates.`,
    { orType: cells.some((cell) => /[.,]/.test(cell)) ? 'TIMESTAMP(3)' : 'DATE' },
  );
}

/** A column of numbers. Without a declared type, it gets the narrowest that holds them. */
export function readNumbers(draft: ColumnDraft, habits: Habits): Inference {
  const { mark, doubt } = chooseMark(draft, habits);
  const currency = CURRENCY.exec(draft.cells.find((cell) => CURRENCY.test(cell ?? '')) ?? '')?.[0];
  const numbers = readAll(draft, 'a number', (text) => {
    if (draft.declared === null) return plainNumber(text, mark);
    if (currency && CURRENCY.test(text) && !text.includes(currency)) return null;
    // Only the type tells these from a telephone number.
    return plainNumber(/^-?\d{1,3}( \d{3})+$/.test(text) ? text.replaceAll(' ', '') : text, mark);
  });
  if (numbers === null || numbers === 'text') return numbers;
  if (draft.declared === null) {
    if (numbers.every((text) => text === null || isSpecialNumber(text))) return null;
    if (keptAsText(draft)) return 'text';
  }
  const written = draft.cells[doubt];
  if (written) {
    const reading = (each: typeof mark): string =>
      (plainNumber(written, each) ?? '').replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, '');
    const readings = { point: reading('point'), comma: reading('comma') };
    const other = readings[mark === 'point' ? 'comma' : 'point'];
    const cause = `${quoted(written)} is ambiguous: it was read as ${readings[mark]}, not ${other}.`;
    draft.remark(doubt, cause, { option: 'decimal', written, readings });
  }
  // A cell in the other spelling may still be read, and the type must then hold it.
  const read = draft.cells.map((cell, row) => numbers[row] ?? (readDigits(cell ?? '') && cell));
  const fitting = { ...draft, cells: draft.cells.map((cell, row) => (read[row] ? cell : null)) };
  remarkOnSpellings(fitting);
  const type = draft.declared ?? numberType(read);
  if (draft.declared === null) {
    remarkOnType(fitting, type);
    remarkOnSerials(fitting);
  }
  const unlike = read.findIndex((text, row) => text !== null && numbers[row] === null);
  if (unlike !== -1 && mark === 'comma') {
    draft.remark(unlike, `${quoted(read[unlike] ?? '')} has a decimal point, unlike the others.`);
  }
  return asType(draft, type, read);
}

/** Numbers that carry a unit are left alone, since 5 kg and 5 g are not the same number. */
export function remarkOnUnits(draft: ColumnDraft): void {
  const measured = (cell: Cell): boolean =>
    cell === null || /^-?\d[\d.,]{0,20}(\s?%|\s[^\s\d]{1,4})$/.test(cell);
  if (draft.cells.every(measured)) remarkOn(draft, () => true, `has a unit. ${STAYS_TEXT}`);
}
