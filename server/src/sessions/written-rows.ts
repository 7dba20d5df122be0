import type { ResultState } from '@streamfiddle/core/runs';
import type { Cell } from '@streamfiddle/core/tables';
import { readCell, typeOf, type DataType } from '@streamfiddle/table-data/cells';
import { typesWithin } from './column-list';

const DAY_MS = 24 * 60 * 60 * 1000;

/** Within another value, text is shown without quotes, so `[a, b]` may be one string or two. */
function showsExactly(type: DataType, nested = false): boolean {
  switch (type.kind) {
    case 'ARRAY':
    case 'MULTISET':
      return showsExactly(type.element, true);
    case 'MAP':
      return showsExactly(type.key, true) && showsExactly(type.value, true);
    case 'ROW':
      return type.fields.every((field) => showsExactly(field.type, true));
    case 'STRING':
      return !nested;
    default:
      return !['INTERVAL', 'VARIANT', 'OTHER'].includes(type.kind);
  }
}

/** On the day that a zone's clocks go back, one time of day names two instants. */
function clocksChange(zone: string, days: Set<string>): boolean {
  try {
    const format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' });
    const offsetAt = (time: number): string | undefined =>
      format.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value;
    return [...days].some(
      (day) => offsetAt(Date.parse(day) - DAY_MS) !== offsetAt(Date.parse(day) + 2 * DAY_MS),
    );
  } catch {
    // Java also knows zones such as GMT+08:00, which are fixed.
    return false;
  }
}

function deletesKey({ changelog, key }: ResultState, left: Cell[][]): boolean {
  const keyOf = (values: Cell[]): string => JSON.stringify(key.map((column) => values[column]));
  const kept = new Set(left.map(keyOf));
  return key.length > 0 && changelog.some(({ values }) => !kept.has(keyOf(values)));
}

/**
 * The rows that, inserted from table data, do to a table what the write did; undefined if there are
 * none such. `zones` holds every time zone that the rows may be shown in.
 */
export function writtenRows(result: ResultState, zones: string[]): Cell[][] | undefined {
  const appends = result.changelog.every(({ kind }) => kind === '+I');
  const rows = (appends ? result.changelog : result.table.rows()).map(({ values }) => values);
  // The key may have been there before the write, and no insert removes it.
  if (!appends && deletesKey(result, rows)) return undefined;

  const readsBack = result.columns.every((column, index) => {
    const type = typeOf(column);
    const cells = rows.flatMap((row) => row[index] ?? []);
    if (!showsExactly(type)) return false;
    if (!cells.every((cell) => 'value' in readCell(cell, type))) return false;
    if (!typesWithin(type).some(({ kind }) => kind === 'TIMESTAMP_LTZ')) return true;
    const days = new Set(cells.flatMap((cell) => cell.match(/\d{4}-\d\d-\d\d/g) ?? []));
    return !zones.some((zone) => clocksChange(zone, days));
  });
  return readsBack ? rows : undefined;
}
