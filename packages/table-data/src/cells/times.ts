import { refuse, type CellProblem } from './cell-problem';
import { withoutTrailingZeros } from './numbers';

const DATE = /^(\d{4})-(\d\d?)-(\d\d?)$/;
const TIME = /^(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?$/;
const TIMESTAMP = /^(\d{4}-\d\d?-\d\d?)(?:[ T]([\d:.]+) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
/** Flink keeps a TIME as milliseconds of the day, whatever precision it is declared with. */
const TIME_PRECISION = 3;

function daysInMonth(year: number, month: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
}

export function readDate(text: string): string | CellProblem {
  const [, year, month = '', day = ''] = DATE.exec(text) ?? [];
  if (year === undefined) return refuse(text, 'is not a date; write it like 2024-01-31');
  if (Number(day) < 1 || Number(day) > daysInMonth(Number(year), Number(month))) {
    return refuse(text, 'is not a day of the calendar');
  }
  return `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
}

function readClock(text: string, kind: string, precision: number): string | CellProblem {
  const [, hour, minute = '', second = '00', written = ''] = TIME.exec(text) ?? [];
  if (hour === undefined) return refuse(text, 'is not a time; write it like 14:30:00');
  if (Number(hour) > 23 || Number(minute) > 59 || Number(second) > 59) {
    return refuse(text, 'is not a time of day');
  }
  const fraction = withoutTrailingZeros(written);
  if (fraction.length > precision) {
    return refuse(text, `has a finer fraction of a second than ${kind}(${precision}) holds`);
  }
  const clock = `${hour.padStart(2, '0')}:${minute}:${second}`;
  return precision > 0 ? `${clock}.${fraction.padEnd(precision, '0')}` : clock;
}

export function readTime(text: string, precision: number): string | CellProblem {
  return readClock(text, 'TIME', Math.min(precision, TIME_PRECISION));
}

function readOffset(text: string): string | CellProblem {
  const [, sign, hours = '00', minutes = '00'] = /^([+-])(\d\d):?(\d\d)?$/.exec(text) ?? [];
  if (Number(minutes) > 59 || Number(hours + minutes) > 1800) {
    return refuse(text, 'is not a time zone offset');
  }
  return Number(hours + minutes) === 0 ? 'Z' : `${sign}${hours}:${minutes}`;
}

export function readTimestamp(
  text: string,
  kind: 'TIMESTAMP' | 'TIMESTAMP_LTZ',
  precision: number,
): string | CellProblem {
  const [, day, clock = '00:00', zone] = TIMESTAMP.exec(text) ?? [];
  if (day === undefined) {
    const epoch = /^\d{9,}$/.test(text)
      ? ', or declare the column BIGINT and convert it with TO_TIMESTAMP_LTZ'
      : '';
    return refuse(text, `is not a timestamp; write it like 2024-01-31 14:30:00${epoch}`);
  }
  const date = readDate(day);
  if (typeof date !== 'string') return date;
  const time = readClock(clock, kind, precision);
  if (typeof time !== 'string') return time;
  const offset = zone === undefined ? '' : readOffset(zone);
  if (typeof offset !== 'string') return offset;
  if (kind === 'TIMESTAMP_LTZ') return `${date} ${time}${offset}`;
  if (offset === '' || offset === 'Z') return `${date} ${time}`;
  return refuse(text, 'has a time zone offset, which TIMESTAMP cannot hold; use TIMESTAMP_LTZ');
}

export function readInterval(text: string, unit: 'months' | 'milliseconds'): string | CellProblem {
  const sign = text.startsWith('-') ? '-' : '+';
  if (unit === 'months') {
    const [, years, months = ''] = /^[+-]?(\d{1,4})-(0?\d|1[01])$/.exec(text) ?? [];
    if (years === undefined) return refuse(text, 'is not years and months; write it like +1-06');
    return `${sign}${Number(years)}-${months.padStart(2, '0')}`;
  }
  const [, days, clock = ''] = /^[+-]?(\d{1,6}) (\S+)$/.exec(text) ?? [];
  if (days === undefined) return refuse(text, 'is not days and a time; write it like +1 02:30:00');
  const time = readTime(clock, TIME_PRECISION);
  return typeof time === 'string' ? `${sign}${Number(days)} ${time}` : time;
}
