import { isInteger, parseDataType } from '../cells/data-type';
import type { Habits, Question } from './habits';
import { isPlaceholder } from './missing-values';
import { decimalMarksOf, isAmbiguousNumber, looksLikeNumber } from './spelt-numbers';
import { plainNumber, suggestsGrouping, type DecimalMark } from './spelt-numbers';
import type { ColumnDraft } from './typed-column';

function holdsThreePlaces(declared: string | null): boolean {
  if (declared === null) return true;
  const type = parseDataType(declared);
  return type.kind === 'DECIMAL' ? type.scale >= 3 : !isInteger(type);
}

/** A column's decimal mark. `doubt` is the first row that hangs on a guess, or -1. */
export function chooseMark(
  { cells, declared }: ColumnDraft,
  habits: Habits,
): { mark: DecimalMark; doubt: number } {
  const [shown, contrary] = decimalMarksOf(cells);
  if (shown && !contrary) return { mark: shown, doubt: -1 };
  const doubt = cells.findIndex(isAmbiguousNumber);
  if (doubt === -1) return { mark: shown ?? 'point', doubt };
  if (habits.chosen.decimal) return { mark: habits.chosen.decimal, doubt: -1 };
  if (shown) return { mark: shown, doubt };

  const hasComma = /[,，]/.test(cells[doubt] ?? '');
  const asGrouping = hasComma ? 'point' : 'comma';
  const grouped = suggestsGrouping(cells);
  if (habits.mark) {
    // One column of coordinates must not make the 1.200 in a German sheet 1.2 unasked.
    const contested = grouped || (habits.mark === 'point' && habits.likelyMark === 'comma');
    return { mark: habits.mark, doubt: contested && habits.mark !== asGrouping ? doubt : -1 };
  }
  if (habits.commaSeparated) return { mark: 'point', doubt: hasComma || grouped ? doubt : -1 };
  const guess = grouped || !holdsThreePlaces(declared) ? asGrouping : 'point';
  return { mark: habits.likelyMark ?? guess, doubt };
}

/**
 * Whether these lines are one column of numbers such as 2,5. `maybe` where each could as well be
 * two whole numbers.
 */
export function commasAreDecimal(written: readonly string[]): 'yes' | 'maybe' | 'no' {
  const lines = written.map((line) => line.trim()).filter(Boolean);
  const withComma = lines.filter((line) => line.includes(','));
  const numbers = withComma.filter(looksLikeNumber);
  const isMistyped = (line: string): boolean => /^[^,;|\t"]*\d,[\w€]*\d[^,;|\t"]*$/.test(line);
  const fit = (line: string): boolean =>
    looksLikeNumber(line) || isMistyped(line) || isPlaceholder(line);
  if (numbers.length <= withComma.length / 2 || !withComma.every(fit)) return 'no';
  if (lines.some((line) => /[;|\t]/.test(line))) return 'no';
  if (withComma.length < lines.length) return 'yes';
  // Nobody writes a whole number as 05.
  if (numbers.some((line) => /^-?\d+,0\d+$/.test(line))) return 'yes';
  return 'maybe';
}

/** The question that a `maybe` leaves. */
export function splitOrDecimal(written: string): Question {
  const readings = {
    point: written.replace(',', ' and '),
    comma: plainNumber(written, 'comma') ?? written,
  };
  return { option: 'decimal', written, readings };
}
