import type { Cell, Column, Table } from '@streamfiddle/core/tables';
import {
  formatEventTime,
  formatExactEventTime,
  parseEventTime,
  type TraceInput,
} from '@streamfiddle/core/trace';

/** The stored column that a table's event time is read from, and how. */
export interface TimeSource {
  column: string;
  unit: 'timestamp' | 'seconds' | 'milliseconds';
}

const NAME = '(`[^`]+`|\\w+)';
const FORMS: [RegExp, TimeSource['unit']][] = [
  [new RegExp(`^TO_TIMESTAMP_LTZ\\(${NAME}(,3)?\\)$`, 'i'), 'milliseconds'],
  [new RegExp(`^TO_TIMESTAMP_LTZ\\(${NAME}(,0|\\*1000,3)\\)$`, 'i'), 'seconds'],
  [new RegExp(`^TO_TIMESTAMP\\(FROM_UNIXTIME\\(${NAME}\\)\\)$`, 'i'), 'seconds'],
  [new RegExp(`^TO_TIMESTAMP\\(FROM_UNIXTIME\\(${NAME}/1000\\)\\)$`, 'i'), 'milliseconds'],
  [new RegExp(`^TO_TIMESTAMP\\(${NAME}\\)$`, 'i'), 'timestamp'],
  [new RegExp(`^CAST\\(${NAME} AS TIMESTAMP\\w*\\(\\d\\)\\)$`, 'i'), 'timestamp'],
  [new RegExp(`^${NAME}$`), 'timestamp'],
];

/** Null where the time is computed in a way that cannot be undone. */
function readTimeSource(column: string, expression: string | null): TimeSource | null {
  if (expression === null) return { column, unit: 'timestamp' };
  // Flink quotes function names too when it prints a computed column.
  const compact = expression.replace(/`(\w+)`\(/g, '$1(').replace(/\s*([(),*/])\s*/g, '$1');
  for (const [form, unit] of FORMS) {
    const name = form.exec(compact)?.[1];
    if (name !== undefined) return { column: name.replaceAll('`', ''), unit };
  }
  return null;
}

export function timeSourceOf(input: TraceInput): TimeSource | null {
  const source =
    input.timeColumn === null ? null : readTimeSource(input.timeColumn, input.timeExpression);
  const stored = input.columns.find(({ name }) => name === source?.column);
  if (!source || !stored) return null;
  return /CHAR|STRING/.test(stored.type) ? { ...source, unit: 'timestamp' } : source;
}

function digitsOf(column: Column | undefined): number {
  return Number(/^TIMESTAMP\w*\((\d)\)/.exec(column?.type ?? '')?.[1] ?? 3);
}

/** The smallest difference between two event times of a table. */
export function timeResolutionMs(table: Table | undefined): number {
  const time = table?.columns.find(({ name }) => name === table.watermark?.column);
  if (!table || !time) return 1;
  const expression = time.origin === 'computed' ? time.expression : null;
  const source = readTimeSource(time.name, expression);
  const stored = table.columns.find(({ name }) => name === source?.column);
  const wholeSeconds = source?.unit === 'seconds' && /INT/.test(stored?.type ?? '');
  if (wholeSeconds || /FROM_UNIXTIME/i.test(expression ?? '')) return 1000;
  return 10 ** (3 - Math.min(3, digitsOf(time), digitsOf(stored)));
}

/** A copy of a row with another event time; null where the input's time cannot be set. */
export function withEventTime(
  input: TraceInput,
  values: readonly Cell[],
  time: number,
): Cell[] | null {
  const source = timeSourceOf(input);
  if (!source) return null;
  const stored = input.columns.find(({ name }) => name === source.column);
  const format = stored?.type.startsWith('TIMESTAMP_LTZ') ? formatExactEventTime : formatEventTime;
  // FROM_UNIXTIME gives the session's wall clock, which then counts as the event time.
  const epoch = /FROM_UNIXTIME/i.test(input.timeExpression ?? '')
    ? (parseEventTime(formatEventTime(time), input.sessionZone) ?? time)
    : time;
  const text = {
    timestamp: () => format(time, input.timeZone),
    seconds: () => String(epoch / 1000),
    milliseconds: () => String(epoch),
  }[source.unit]();
  return input.columns.map(({ name }, index) =>
    name === source.column ? text : (values[index] ?? null),
  );
}
