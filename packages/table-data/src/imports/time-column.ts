import type { Cell } from '@streamfiddle/core/tables';
import { quoted } from '../cells/cell-problem';
import { withoutTrailingZeros } from '../cells/numbers';
import { dateOrderOf, isoDate, monthName, speltDate, speltTime } from './spelt-dates';
import type { DateOrder } from './spelt-dates';
import { asType, readAll, STAYS_TEXT, type ColumnDraft, type Inference } from './typed-column';

function fractionDigits(clocks: readonly (Cell | undefined)[]): number {
  return clocks.reduce(
    (most, clock) => Math.max(most, withoutTrailingZeros(clock?.split('.')[1] ?? '').length),
    0,
  );
}

/** `fallback` is the order that the caller chose, or else that other columns show. */
export function inferDates(draft: ColumnDraft, fallback: DateOrder | null): Inference {
  const dates = readAll(draft, 'a date', speltDate);
  if (dates === null || dates === 'text') return dates;
  const order = dateOrderOf(dates) ?? fallback;
  const open = dates.findIndex(
    (date) => date?.order === null && date.numbers[0] !== date.numbers[1],
  );
  const [first = 0, second = 0] = dates[open]?.numbers ?? [];
  if (order === null && open !== -1 && first <= 12) {
    const readings = `${first} ${monthName(second)} or ${second} ${monthName(first)}`;
    const cause = `the date ${quoted(draft.cells[open] ?? '')} is ambiguous: ${readings}.`;
    draft.remark(open, `${cause} ${STAYS_TEXT}`, 'dates');
    return 'text';
  }
  const assumed = order ?? 'day-first';
  const short = dates.findIndex((date) => date?.year.length === 2);
  const shortDate = dates[short];
  if (shortDate) {
    const year = isoDate(shortDate, assumed).slice(0, 4);
    draft.remark(short, `the year of ${quoted(draft.cells[short] ?? '')} was read as ${year}.`);
  }
  const texts = dates.map((date) => {
    if (!date) return null;
    return isoDate(date, assumed) + (date.clock === null ? '' : ` ${date.clock}${date.zone}`);
  });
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

export function inferTimes(draft: ColumnDraft): Inference {
  const times = readAll(draft, 'a time', speltTime);
  if (times === null || times === 'text') return times;
  return asType(draft, fractionDigits(times) > 0 ? 'TIME(3)' : 'TIME(0)', times);
}
