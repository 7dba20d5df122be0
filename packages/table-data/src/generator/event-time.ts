import { createRandom } from './random';

/** Every generated table starts here, so that joins by time find each other's rows. */
export const START_MILLISECONDS = Date.UTC(2024, 0, 1, 10);
export const DAY_MILLISECONDS = 24 * 60 * 60 * 1000;

const jitter = createRandom('event time');

/** When row `index` of any generated table happens, in epoch milliseconds. It only ever rises. */
export function eventTime(index: number): number {
  return START_MILLISECONDS + index * 1000 + Math.floor(jitter(index) * 10) * 100;
}

const MONTHS =
  'January February March April May June July August September October November December';
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';

function patternField(letters: string, time: Date): string {
  const padded = (value: number): string => String(value).padStart(letters.length, '0');
  const named = (names: string, position: number): string =>
    (names.split(' ')[position] ?? '').slice(0, letters.length > 3 ? undefined : 3);
  switch (letters[0]) {
    case 'y':
    case 'Y':
    case 'u':
      return padded(time.getUTCFullYear() % (letters.length === 2 ? 100 : 10_000));
    case 'M':
      return letters.length > 2
        ? named(MONTHS, time.getUTCMonth())
        : padded(time.getUTCMonth() + 1);
    case 'd':
      return padded(time.getUTCDate());
    case 'E':
      return named(WEEKDAYS, time.getUTCDay());
    case 'H':
      return padded(time.getUTCHours());
    case 'h':
      return padded(time.getUTCHours() % 12 || 12);
    case 'a':
      return time.getUTCHours() < 12 ? 'AM' : 'PM';
    case 'm':
      return padded(time.getUTCMinutes());
    case 's':
      return padded(time.getUTCSeconds());
    case 'S':
      return time.toISOString().slice(20, 23).padEnd(letters.length, '0').slice(0, letters.length);
    case 'X':
      return 'Z';
    case 'Z':
      return '+0000';
    case 'z':
      return 'UTC';
    default:
      return letters;
  }
}

/** Writes a time in UTC by a Java date pattern, as Flink's functions will read it. */
export function formatTime(milliseconds: number, pattern: string): string {
  const time = new Date(milliseconds);
  return pattern.replace(/'([^']*)'|([a-zA-Z])\2*|[[\]]/g, (part, literal?: string) => {
    if (literal !== undefined) return literal || "'";
    return part === '[' || part === ']' ? '' : patternField(part, time);
  });
}
