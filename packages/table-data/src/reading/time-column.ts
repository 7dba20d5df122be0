import type { Cell } from '@streamfiddle/core/tables';
import { quoted } from '../cells/cell-problem';
import { parseDataType } from '../cells/data-type';
import { withoutTrailingZeros } from '../cells/numbers';
import type { Habits } from './habits';
import { monthName } from './month-names';
import { dateOrdersOf, isoDate, serialDate, speltDate, speltTime } from './spelt-dates';
import type { SpeltDate } from './spelt-dates';
import {
  asType,
  keepsBadCells,
  readAll,
  STAYS_TEXT,
  type ColumnDraft,
  type Inference,
} from './typed-column';

function fractionDigits(clocks: readonly (Cell | undefined)[]): number {
  return clocks.reduce(
    (most, clock) => Math.max(most, withoutTrailingZeros(clock?.split('.')[1] ?? '').length),
    0,
  );
}

/** Spellings that are dates only where the column says so. */
function declaredDate(text: string): SpeltDate | null {
  const compact = text.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3');
  return speltDate(compact) ?? serialDate(text);
}

function isOpen(date: SpeltDate | null): boolean {
  if (date?.order !== null) return false;
  const [first, second] = date.numbers;
  return first !== second && [first, second].every((number) => number >= 1 && number <= 12);
}

/** A column of dates, with or without times. */
export function readDates(draft: ColumnDraft, habits: Habits): Inference {
  const dates = readAll(draft, 'a date', draft.declared === null ? speltDate : declaredDate);
  if (dates === null || dates === 'text') return dates;
  const [shown = habits.dates, contrary] = dateOrdersOf(dates);
  const order = contrary && keepsBadCells(draft) ? (habits.chosen.dates ?? null) : shown;
  const open = dates.findIndex(isOpen);
  if (order === null && open !== -1) {
    const [first = 0, second = 0] = dates[open]?.numbers ?? [];
    const written = draft.cells[open] ?? '';
    const readings = {
      'day-first': `${first} ${monthName(second)}`,
      'month-first': `${second} ${monthName(first)}`,
    };
    const cause = `the date ${quoted(written)} is ambiguous: ${Object.values(readings).join(' or ')}.`;
    const fate = draft.declared === null ? ` ${STAYS_TEXT}` : '';
    draft.remark(open, cause + fate, { option: 'dates', written, readings });
    return 'text';
  }
  const assumed = order ?? shown ?? 'day-first';
  const short = dates.findIndex((date) => date?.year.length === 2);
  const shortDate = dates[short];
  if (shortDate) {
    const year = isoDate(shortDate, assumed).slice(0, 4);
    draft.remark(short, `the year of ${quoted(draft.cells[short] ?? '')} was read as ${year}.`);
  }
  const serial = draft.cells.findIndex((cell, row) => dates[row] && serialDate(cell ?? ''));
  const serialRead = dates[serial];
  if (serialRead) {
    const day = isoDate(serialRead, assumed).replace(/-(?=\d\b)/g, '-0');
    const cause = `is a spreadsheet's serial number, and was read as ${day}.`;
    draft.remark(serial, `${quoted(draft.cells[serial] ?? '')} ${cause}`);
  }
  const wantsDays = draft.declared !== null && parseDataType(draft.declared).kind === 'DATE';
  const texts = dates.map((date) => {
    if (!date) return null;
    const { clock, zone } = date;
    const dayOnly = clock === null || (wantsDays && !/[1-9]/.test(clock + zone));
    return isoDate(date, assumed) + (dayOnly ? '' : ` ${clock}${zone}`);
  });
  if (draft.declared !== null) return asType(draft, draft.declared, texts);
  if (dates.every((date) => !date?.clock)) return asType(draft, 'DATE', texts);
  const zoned = dates.some((date) => date?.zone);
  const unzoned = zoned ? dates.findIndex((date) => date?.zone === '') : -1;
  if (unzoned !== -1) {
    draft.remark(unzoned, "unlike others, this time has no zone, so it is in the session's.");
  }
  // Milliseconds wherever they do, since event time can be no finer.
  const precision =
    3 * Math.max(1, Math.ceil(fractionDigits(dates.map((date) => date?.clock)) / 3));
  return asType(draft, `${zoned ? 'TIMESTAMP_LTZ' : 'TIMESTAMP'}(${precision})`, texts);
}

export function readTimes(draft: ColumnDraft): Inference {
  const times = readAll(draft, 'a time', speltTime);
  if (times === null || times === 'text') return times;
  return asType(
    draft,
    draft.declared ?? (fractionDigits(times) > 0 ? 'TIME(3)' : 'TIME(0)'),
    times,
  );
}
