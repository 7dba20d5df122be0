import type { Cell } from '@streamfiddle/core/tables';
import { dateOrdersOf, speltDate, type DateOrder } from './spelt-dates';
import { decimalMarksOf, looksLikeNumber, type DecimalMark } from './spelt-numbers';

/** A person's answers to what the cells leave open. */
export interface Spellings {
  dates?: DateOrder | undefined;
  decimal?: DecimalMark | undefined;
}

/** What only the writer can settle: the text, and what each value of the option makes of it. */
export interface Question {
  option: keyof Spellings;
  written: string;
  readings: Record<string, string>;
}

/** What is known about the way that some cells were written, for a column that does not tell. */
export interface Habits {
  chosen: Spellings;
  /** What was chosen, or else what the columns agree on. */
  dates: DateOrder | null;
  mark: DecimalMark | null;
  /** The mark that usually goes with this delimiter or these dates. Never enough to be sure. */
  likelyMark: DecimalMark | null;
  /** Cells that commas part have a decimal point, unless they show otherwise. */
  commaSeparated: boolean;
  /** As in JSON, where text is never a number or a truth value. */
  quotesText: boolean;
}

const SAMPLE_CELLS = 20;

function columnsOf(columns: readonly Cell[][], isOfKind: (text: string) => boolean): Cell[][] {
  return columns.filter((cells) => {
    const sample = cells.slice(0, SAMPLE_CELLS).filter((cell) => cell !== null);
    return sample.filter((cell) => isOfKind(cell.trim())).length > sample.length * 0.6;
  });
}

function agreed<Habit>(shown: Habit[]): Habit | null {
  return new Set(shown).size === 1 ? (shown[0] ?? null) : null;
}

export function habitsOf(
  columns: readonly Cell[][],
  chosen: Spellings,
  delimiter: string | null,
): Habits {
  const dates = columnsOf(columns, (text) => !/^\d{4}/.test(text) && speltDate(text) !== null);
  const orders = dates.flatMap((cells) => dateOrdersOf(cells.map((cell) => speltDate(cell ?? ''))));
  const dotted = dates.some((cells) => /^\d+\./.test(cells.find(Boolean) ?? ''));
  return {
    chosen,
    dates: chosen.dates ?? agreed(orders),
    mark: chosen.decimal ?? agreed(columnsOf(columns, looksLikeNumber).flatMap(decimalMarksOf)),
    likelyMark: delimiter === ',' ? 'point' : delimiter === ';' || dotted ? 'comma' : null,
    commaSeparated: delimiter === ',',
    quotesText: false,
  };
}
