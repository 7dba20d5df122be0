import type { Cell, ChangeKind, LogicalType } from '@streamfiddle/core/tables';
import {
  parseEventTime,
  type RunInput,
  type Step,
  type TraceInput,
  type Waiting,
} from '@streamfiddle/core/trace';
import { isNumeric, typeOf } from '@streamfiddle/table-data/cells';
import { withEventTime } from '../waiting';
import type { Timeline } from './timeline';

/** A row for someone to adjust and send. */
export interface RowDraft {
  kind: ChangeKind;
  values: Cell[];
}

const SECOND = 1000;

const PLACEHOLDERS: Partial<Record<LogicalType['kind'], string>> = {
  STRING: 'a',
  BOOLEAN: 'true',
  TIMESTAMP: '2024-01-01 10:00:00.000',
  TIMESTAMP_LTZ: '2024-01-01 10:00:00.000',
  DATE: '2024-01-01',
};

function placeholder(type: LogicalType): Cell {
  return isNumeric(type) ? '1' : (PLACEHOLDERS[type.kind] ?? null);
}

function rowsOf(input: TraceInput, steps: readonly Step[]): Step[] {
  return steps.filter(({ event, table }) => event === 'row' && table === input.table);
}

/** The last row that came in, preferably by the same partition: it is sure to be valid. */
function template(input: TraceInput, steps: readonly Step[], partition: string | null): Cell[] {
  const rows = rowsOf(input, steps);
  const last = rows.findLast((row) => row.partition === partition) ?? rows.at(-1);
  return last?.values ?? input.columns.map((column) => placeholder(typeOf(column)));
}

function rowAt(input: TraceInput, values: Cell[], time: number | null): RowDraft {
  const kind = input.kinds.includes('+I') ? '+I' : '+U';
  return {
    kind,
    values: (time === null ? null : withEventTime(input, values, time)) ?? [...values],
  };
}

function watermarkOf(input: TraceInput, steps: readonly Step[]): number | null {
  return steps.at(-1)?.clocks.find(({ table }) => table === input.table)?.watermark ?? null;
}

/** A time just after everything that this input, or else any input, has seen. */
export function nextEventTime(input: TraceInput, steps: readonly Step[]): number | null {
  const own = rowsOf(input, steps);
  const times = (own.length > 0 ? own : steps).flatMap(({ eventTime }) => eventTime ?? []);
  const latest = Math.max(watermarkOf(input, steps) ?? -Infinity, ...times);
  return Number.isFinite(latest) ? (Math.floor(latest / SECOND) + 1) * SECOND : null;
}

export function draftRow(
  input: TraceInput,
  steps: readonly Step[],
  partition: string | null,
): RowDraft {
  return rowAt(input, template(input, steps, partition), nextEventTime(input, steps));
}

/** A row for the window that closed last, or else one just behind the watermark. Null with no watermark. */
export function draftLateRow(
  input: TraceInput,
  { moments, windows }: Timeline,
  partition: string | null,
): RowDraft | null {
  const steps = moments.map(({ step }) => step);
  const watermark = watermarkOf(input, steps);
  if (watermark === null) return null;
  const closedEnds = windows.filter(({ fate }) => fate === 'fired').map(({ end }) => end);
  const limit =
    closedEnds.length > 0 ? Math.min(watermark + 1, Math.max(...closedEnds)) : watermark;
  return rowAt(input, template(input, steps, partition), (Math.ceil(limit / SECOND) - 1) * SECOND);
}

/** A new version of the last row. Null for an input that takes no updates. */
export function draftUpdate(
  input: TraceInput,
  steps: readonly Step[],
  partition: string | null,
): RowDraft | null {
  return input.kinds.includes('+U') ? { ...draftRow(input, steps, partition), kind: '+U' } : null;
}

/** The event that is sure to release a result: a row if one can be made, or else the watermark. */
export function neededInput(
  waiting: Waiting,
  inputs: readonly TraceInput[],
  steps: readonly Step[],
): RunInput | null {
  const input = inputs.find(({ table }) => table === waiting.table);
  if (!input || waiting.unsure) return null;
  const { table, timeZone } = input;
  const { partition, needs, needsWatermark } = waiting;
  const time = needs === null ? null : parseEventTime(needs, timeZone);
  const values =
    time === null ? null : withEventTime(input, template(input, steps, partition), time);
  if (values)
    return { table, ...rowAt(input, values, null), ...(partition !== null && { partition }) };
  return needsWatermark === undefined ? null : { table, watermark: needsWatermark };
}
