import { monthOf } from './month-names';

export type DateOrder = 'day-first' | 'month-first';

export interface SpeltDate {
  year: string;
  /** Day and month, or month and day where `order` says so. */
  numbers: [number, number];
  /** Null where the spelling leaves it open. */
  order: DateOrder | null;
  /** 24-hour time, or null for a date alone. */
  clock: string | null;
  zone: string;
}

const CLOCK = /(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:\s?([ap])\.?m\.?)?/i.source;
const TIME = new RegExp(`^${CLOCK}$`, 'i');
const TRAILING_TIME = new RegExp(
  `(?:,?\\s|T)${CLOCK}\\s?(Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?$`,
  'i',
);
const MOST_CHARACTERS = 60;

function clockOf(match: RegExpExecArray): string {
  const [, written = '', minute = '', second = '00', fraction, half] = match;
  const afternoon = half?.toLowerCase() === 'p' ? 12 : 0;
  const hour = half && Number(written) <= 12 ? (Number(written) % 12) + afternoon : Number(written);
  return `${hour}:${minute}:${second}${fraction ? `.${fraction}` : ''}`;
}

export function speltTime(text: string): string | null {
  const match = TIME.exec(text);
  // Without seconds or AM and PM, 3:45 may as well be a duration or a score.
  return match && (match[3] ?? match[5] ?? match[1]?.[1]) ? clockOf(match) : null;
}

function calendarPart(text: string): Pick<SpeltDate, 'year' | 'numbers' | 'order'> | null {
  let match =
    /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text) ?? /^(\d{4})(年)(\d\d?)月(\d\d?)日$/.exec(text);
  if (match) {
    return {
      year: match[1] ?? '',
      numbers: [Number(match[4]), Number(match[3])],
      order: 'day-first',
    };
  }
  match =
    /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/.exec(text) ??
    /^(\d\d?)(\/)(\d\d?)\/(\d\d)$/.exec(text) ??
    // With single digits, this would be a version.
    /^([0-3]\d)(\.)([01]\d)\.(\d\d)$/.exec(text);
  if (match) {
    // No country writes the month first with points.
    const order = match[2] === '.' ? 'day-first' : null;
    return { year: match[4] ?? '', numbers: [Number(match[1]), Number(match[3])], order };
  }
  const named = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, '');
  const { day, month, year } =
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?(?: de |[ -])(?<month>\p{L}{3,})[.,]?(?: de |[ -])(?<year>\d{4}|\d\d)$/iu.exec(
      named,
    )?.groups ??
    /^(?<month>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/i.exec(named)
      ?.groups ??
    {};
  if (year === undefined || monthOf(month) === 0) return null;
  return { year, numbers: [Number(day), monthOf(month)], order: 'day-first' };
}

/** Takes apart a date, with or without a time, in any common spelling. Null if it is none. */
export function speltDate(text: string): SpeltDate | null {
  if (text.length < 6 || text.length > MOST_CHARACTERS) return null;
  const time = text.includes(':') ? TRAILING_TIME.exec(text) : null;
  const date = calendarPart(time ? text.slice(0, time.index) : text);
  if (!date) return null;
  const zone = time?.[6]?.replace(/GMT/i, 'Z') ?? '';
  return {
    year: date.year,
    numbers: date.numbers,
    order: date.order,
    clock: time && clockOf(time),
    zone,
  };
}

/** The orders that the dates show, each once and the first first: only a day can be above 12. */
export function dateOrdersOf(dates: readonly (SpeltDate | null)[]): DateOrder[] {
  const orders = new Set<DateOrder>();
  for (const date of dates) {
    if (date?.order !== null) continue;
    const [first, second] = date.numbers;
    if (first > 12 !== second > 12) orders.add(first > 12 ? 'day-first' : 'month-first');
  }
  return [...orders];
}

export function isoDate({ year, numbers, order }: SpeltDate, assumed: DateOrder): string {
  const [day, month] = (order ?? assumed) === 'day-first' ? numbers : numbers.toReversed();
  const century = year.length > 2 ? '' : Number(year) < 69 ? '20' : '19';
  return `${century}${year}-${String(month)}-${String(day)}`;
}

const DAY_MS = 86_400_000;
const SERIAL_ZERO = Date.UTC(1899, 11, 30);

/** A spreadsheet's count of days, for 1927 to 2091. Only a date column says that it is one. */
export function serialDate(text: string): SpeltDate | null {
  const [, days, fraction = ''] = /^([1-6]\d{4})(?:[.,](\d{1,15}))?$/.exec(text) ?? [];
  if (days === undefined) return null;
  // Nine places of a day are the first to tell milliseconds.
  const step = fraction.length < 9 ? 1000 : 1;
  const sinceMidnight = Math.round((Number(`0.${fraction}`) * DAY_MS) / step) * step;
  return speltDate(
    new Date(SERIAL_ZERO + Number(days) * DAY_MS + sinceMidnight).toISOString().slice(0, -1),
  );
}
